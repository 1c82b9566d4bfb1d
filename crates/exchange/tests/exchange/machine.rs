//! Projects to export.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hazmark_figure::{Publication, Signs};
use hazmark_record::spatial::{Extent, Member, Target, Up};
use hazmark_record::{
    Audience, Author, Callout, Classification, Edit, Editor, Files, Hazard, Id, Product, ProductRevision, Project,
    Published, Shape, Text, Zone,
};
use hazmark_spatial::Index;
use hazmark_step::{DiskFolder, Model, Progress, Tolerance};
use jiff::Timestamp;

pub const AUTHOR: &str = "SECRET author";

pub struct Machine {
    pub editor: Editor,
    pub index: Arc<Index>,
}

pub fn case(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../step/tests/cases").join(name)
}

pub fn awkward() -> String {
    "=1+1 <script>alert(1)</script> </script> <!-- &amp; {style} #include \"a\" 'b' '' \\X2\\ C:\\new\\\n\
     */ /* Hazmark zones: end */ );\n#1=挤压危险 😀"
        .into()
}

/// 5,000 characters.
pub fn long() -> String {
    "危险 zone, ".repeat(556).chars().take(4999).chain(['.']).collect()
}

pub fn contains(bytes: &[u8], words: &str) -> bool {
    memchr::memmem::find(bytes, words.as_bytes()).is_some()
}

impl Machine {
    pub fn new(path: &Path) -> Self {
        Self::from_bytes(std::fs::read(path).unwrap(), path)
    }

    /// Linked files are looked for beside `path`.
    pub fn from_bytes(bytes: Vec<u8>, path: &Path) -> Self {
        let folder = DiskFolder::beside(path);
        let model = hazmark_step::load("model", &bytes, &folder, Tolerance::default(), &Progress::default()).unwrap();
        let mut files = Files::default();
        let stored = |name: &String| (name.clone(), files.add(std::fs::read(path.with_file_name(name)).unwrap(), name));
        let linked = model.linked_files.iter().map(stored).collect();
        let (file, source) = (files.add(bytes, "model.step"), "/home/SECRET/model.step".into());
        let shape = Some(Shape { file, name: "model.step".into(), source, linked, up: Up::Z });
        let editor = Editor::new(Project::new(Product::new("Press")), files);
        let mut machine = Self { editor, index: Index::new(Arc::new(model)) };
        let first = machine.editor.project().product_revisions()[0].clone();
        machine.apply(vec![Edit::SetProductRevision(ProductRevision { shape, ..first })]);
        machine
    }

    pub fn conveyor() -> Self {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../scenes/conveyor");
        let mut machine = Self::new(&folder.join("conveyor-a.step.gz"));
        for name in ["1-product.json", "2-assessment.json", "3-views.json"] {
            let (edits, author) = (std::fs::read(folder.join(name)).unwrap(), Author::engineer(AUTHOR));
            machine.editor.apply_json(&edits, &|_| Err(String::new()), &author, Timestamp::now()).unwrap();
        }
        machine
    }

    pub fn model(&self) -> &Model {
        self.index.model()
    }

    pub fn apply(&mut self, edits: Vec<Edit>) {
        self.editor.apply(edits, &Author::engineer(AUTHOR), Timestamp::now()).unwrap();
    }

    /// The instances of a part.
    pub fn instances(&self, part: &str) -> Vec<usize> {
        (0..self.model().instances.len()).filter(|&at| self.model().occurrence_of(at).part == part).collect()
    }

    pub fn face(&self, instance: usize, face: usize) -> Member {
        let target = Target::Face(self.model().body_of(instance).faces[face].id);
        Member { target, ..self.part(instance) }
    }

    pub fn part(&self, instance: usize) -> Member {
        Member { path: self.model().occurrence_of(instance).path.clone(), target: Target::Part }
    }

    /// A zone, a hazard and a callout of one name. Gives the hazard.
    pub fn mark_as(&mut self, classification: Classification, name: impl Into<Text>, extent: Extent) -> Id {
        let mut zone = Zone { classification, ..Zone::new(name) };
        zone.mapping.extent = Some(extent);
        let (zones, signs, text) = (vec![zone.id], vec!["W024".to_owned()], zone.name.clone());
        let hazard = Hazard { classification, zones, signs: signs.clone(), ..Hazard::new(text.clone()) };
        let callout = Callout { classification, hazard: hazard.id, signs, text, ..Callout::new("") };
        let id = hazard.id;
        self.apply(vec![Edit::put(zone), Edit::put(hazard), Edit::put(callout)]);
        id
    }

    pub fn mark(&mut self, name: impl Into<Text>, extent: Extent) -> Id {
        self.mark_as(Classification::External, name, extent)
    }

    /// A hazard whose name is [`awkward`] and whose origin is [`long`].
    pub fn mark_awkwardly(&mut self, extent: Extent) {
        let hazard = self.mark(awkward(), extent);
        let hazard = self.editor.current().hazards.get(hazard).unwrap().clone();
        self.apply(vec![Edit::put(Hazard { origin: long().into(), ..hazard })]);
    }

    pub fn publish(&self, classification: Classification) -> Publication {
        let (editor, audience) = (&self.editor, Audience::everyone(classification));
        let published = Published::for_export(editor.project(), editor.files(), editor.current(), &audience).unwrap();
        Publication::new(published, Some(self.index.clone()), &Signs::default(), "en").unwrap()
    }

    pub fn external(&self) -> Publication {
        self.publish(Classification::External)
    }
}
