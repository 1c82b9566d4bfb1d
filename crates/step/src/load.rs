//! Runs the stages over a file and the files that it links to.

use std::path::Path;

use glam::DAffine3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::folder::base_name;
use crate::mesh::{self, Budget, Job};
use crate::part21::{Kind, Store};
use crate::place::{self, Assembly};
use crate::read::{self, Reader, Structure, Styles, Usage};
use crate::{Body, Cause, DiskFolder, Error, Folder, Model, Problem, Progress, Severity, Tolerance, container, limits};

/// Loads a file, plain, gzipped or zipped, with the files beside it that it links to.
pub fn load_path(path: &Path, tolerance: Tolerance, progress: &Progress) -> Result<Model, Error> {
    let file = path.display().to_string();
    match crate::read_file(path) {
        Ok(bytes) => load(&file, &bytes, &DiskFolder::beside(path), tolerance, progress),
        Err(cause) => Err(Error { file, cause }),
    }
}

/// Loads the content of the file called `name`. Linked files come from `folder`.
pub fn load(
    name: &str,
    bytes: &[u8],
    folder: &dyn Folder,
    tolerance: Tolerance,
    progress: &Progress,
) -> Result<Model, Error> {
    let run = || {
        let (text, archive) = container::unpack(bytes)?;
        let folder = if archive.is_empty() { folder } else { &archive };
        let model = Model { tolerance, ..Model::default() };
        let mut loader = Loader { folder, progress, model, assembly: Assembly::default(), files: FxHashMap::default() };
        loader.files.insert(base_name(name).to_lowercase(), None);
        let roots = loader.file(&text, 0)?;
        let Loader { mut model, assembly, .. } = loader;
        place::expand(&assembly, &roots, &mut model)?;
        model.problems.sort_by_key(|problem| problem.severity);
        if !archive.is_empty() {
            model.linked_files.clear();
        }
        if model.instances.iter().all(|instance| model.bodies[instance.body as usize].bounds.is_empty()) {
            return Err(Cause::NoGeometry(
                model.problems.first().map(|first| format!(" ({first})")).unwrap_or_default(),
            ));
        }
        Ok(model)
    };
    run().map_err(|cause| Error { file: name.to_owned(), cause })
}

/// A body with its part of the load report, or nothing where no part uses it.
type MeshedBody = Option<(Body, Vec<Problem>)>;

struct Loader<'a> {
    folder: &'a dyn Folder,
    progress: &'a Progress,
    model: Model,
    assembly: Assembly,
    /// The root definitions of each file by its lower-case name; `None` while it is being read.
    files: FxHashMap<String, Option<Vec<usize>>>,
}

impl Loader<'_> {
    /// Adds one file's definitions and bodies, and gives its root definitions.
    fn file(&mut self, text: &[u8], depth: usize) -> Result<Vec<usize>, Cause> {
        let mut store = Store::new(text)?;
        self.model.problems.append(&mut store.problems);
        let (mut structure, styles) = rayon::join(|| Structure::read(&store), || Styles::read(&store));
        // Checked before the meshing, so that a bad assembly is refused at once.
        place::check(&structure.definitions, &structure.roots)?;
        self.model.problems.append(&mut structure.problems);

        let meshed = self.mesh(&store, &structure, &styles, text.len())?;
        let mut index_of = Vec::with_capacity(meshed.len());
        for (entry, result) in structure.bodies.iter().zip(meshed) {
            index_of.push(self.model.bodies.len());
            let Some((body, problems)) = result else { continue };
            let part = &structure.definitions[entry.definition].name;
            self.model
                .problems
                .extend(problems.into_iter().map(|problem| Problem { part: Some(part.clone()), ..problem }));
            self.model.bodies.push(body);
        }
        let added = self.assembly.add(structure.definitions, &index_of, &styles);
        drop(store);
        added.clone().try_for_each(|definition| self.follow_link(definition, depth))?;
        Ok(structure.roots.iter().map(|root| root + added.start).collect())
    }

    fn mesh(
        &self,
        store: &Store,
        structure: &Structure,
        styles: &Styles,
        bytes: usize,
    ) -> Result<Vec<MeshedBody>, Cause> {
        let (lasting_ids, tolerance, progress) = (&read::lasting_ids(store), self.model.tolerance, self.progress);
        let mut used = vec![false; structure.bodies.len()];
        structure.definitions.iter().flat_map(|definition| &definition.bodies).for_each(|&body| used[body] = true);
        for budget in &Budget::attempts(bytes, tolerance) {
            progress.add_work(store.count(Kind::FaceSurface));
            let meshed = (structure.bodies.par_iter().zip(&used).with_max_len(1))
                .map(|(entry, &used)| {
                    let look = styles.of(entry.id).over(styles.of(entry.representation));
                    let job = Job { id: entry.id, look, styles, lasting_ids, tolerance, budget, progress };
                    (used && !job.is_stopped())
                        .then(|| mesh::body(Reader { store, units: entry.units }.brep(entry.id), &job))
                })
                .collect();
            if progress.is_cancelled() {
                return Err(Cause::Cancelled);
            }
            if !budget.is_spent() {
                return Ok(meshed);
            }
        }
        Err(Cause::TooManyPoints)
    }

    fn follow_link(&mut self, index: usize, depth: usize) -> Result<(), Cause> {
        let definition = &self.assembly.definitions[index];
        let is_empty = definition.bodies.is_empty() && definition.usages.is_empty();
        let Some(name) = definition.linked_file.clone().filter(|_| is_empty) else { return Ok(()) };
        let roots = match self.linked(&name, depth + 1) {
            Ok(roots) => roots,
            Err(fatal @ (Cause::Cancelled | Cause::Cycle(_) | Cause::TooDeep | Cause::TooManyFiles)) => {
                return Err(fatal);
            }
            Err(cause) => {
                let problem = Problem::new(Severity::Lost, None, format!("its file \"{name}\" is left out: {cause}"));
                self.model
                    .problems
                    .push(Problem { part: Some(self.assembly.definitions[index].name.clone()), ..problem });
                return Ok(());
            }
        };
        if let [root] = roots[..] {
            self.assembly.alias(index, root);
        } else {
            let usage = |definition| Usage {
                ids: vec![],
                label: String::new(),
                definition,
                parent_from_child: DAffine3::IDENTITY,
            };
            self.assembly.definitions[index].usages = roots.into_iter().map(usage).collect();
        }
        Ok(())
    }

    fn linked(&mut self, name: &str, depth: usize) -> Result<Vec<usize>, Cause> {
        let key = name.to_lowercase();
        match self.files.get(&key) {
            Some(Some(roots)) => return Ok(roots.clone()),
            Some(None) => return Err(Cause::Cycle(name.to_owned())),
            None if depth > limits::ASSEMBLY_DEPTH => return Err(Cause::TooDeep),
            None if self.files.len() > limits::LINKED_FILES => return Err(Cause::TooManyFiles),
            None => {}
        }
        let bytes = self.folder.read(name)?;
        self.model.linked_files.push(name.to_owned());
        self.files.insert(key.clone(), None);
        let roots = container::unpack(&bytes).and_then(|(text, _)| self.file(&text, depth));
        self.files.insert(key, Some(roots.as_ref().cloned().unwrap_or_default()));
        roots
    }
}
