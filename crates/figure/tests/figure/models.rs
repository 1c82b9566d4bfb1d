//! Models and marks for the tests and the benchmarks.

use std::path::Path;
use std::sync::Arc;

use glam::DVec3;
use hazmark_figure::scene::{CalloutMark, Marks, Pointer, ZoneMark};
use hazmark_figure::style;
use hazmark_record::Id;
use hazmark_record::spatial::{Camera, Extent};
use hazmark_spatial::{Element, Index, Place};
use hazmark_step::{Progress, Tolerance};

pub const CONVEYOR: &str = "scenes/conveyor/conveyor-a.step.gz";

/// A relative path counts from the root of the repository.
pub fn load(path: &str) -> Arc<Index> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path);
    Index::new(Arc::new(hazmark_step::load_path(&path, Tolerance::default(), &Progress::default()).unwrap()))
}

pub fn key(number: usize) -> Id {
    Id::named(&number.to_string())
}

/// Each extent as a zone with a callout. The callouts differ in size.
pub fn marked(extents: impl IntoIterator<Item = Extent>) -> Marks {
    let mut marks = Marks::default();
    for (at, extent) in extents.into_iter().enumerate() {
        marks.zones.push(ZoneMark { name: format!("Z-{}", at + 1), extent, colour: style::ZONE });
        marks.callouts.push(CalloutMark {
            key: key(at),
            signs: ["W024", "M009"][..1 + usize::from(at % 7 == 6)].iter().map(ToString::to_string).collect(),
            number: format!("H-{}", at + 1),
            text: ["Crushing of hands", "", "Drawing-in between the belt and the drive roller"][at % 3].into(),
            leaders: vec![Pointer::Zone(at)],
        });
    }
    marks
}

/// Bodies from all over the model.
pub fn some_bodies(index: &Index, count: usize, first: usize) -> impl Iterator<Item = Extent> {
    let all = index.model().instances.len();
    let body = move |at: usize| Place { instance: (first + at * all / count) % all, element: Element::Body };
    (0..count).map(move |at| Extent::Topology(vec![index.member(body(at))]))
}

/// In grey, so that only marks have colour.
pub fn case(name: &str) -> Arc<Index> {
    let mut model = (**load(&format!("crates/step/tests/cases/{name}.step")).model()).clone();
    model.instances.iter_mut().for_each(|instance| instance.colour = Some([190, 190, 190, 255]));
    Index::new(model.into())
}

/// Without perspective, and 150 mm high.
pub fn looking(at: DVec3, from: DVec3) -> Camera {
    let up = if from.z == 0.0 { DVec3::Z } else { DVec3::Y };
    Camera {
        eye: (at + from * 500.0).into(),
        target: at.into(),
        up: up.into(),
        height_mm: 150.0,
        aspect: 1.0,
        perspective: false,
    }
}
