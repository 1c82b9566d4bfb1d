//! Whole picture files of a machine, from the record to the bytes.

use std::path::PathBuf;

use criterion::Criterion;
use hazmark_figure::{Illustrator, Look, Publication, Signs, Size, Style};
use hazmark_record::{Audience, Classification, Files, Product, Project, Published, View};
use hazmark_spatial::Index;
use hazmark_step::{Progress, Tolerance};

const CONVEYOR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/scenes/conveyor/conveyor-a.step.gz");

pub fn bench(criterion: &mut Criterion) {
    let path = std::env::var_os("HAZMARK_BENCH_MODEL").map_or(CONVEYOR.into(), PathBuf::from);
    let model = hazmark_step::load_path(&path, Tolerance::default(), &Progress::default()).expect("the model loads");
    let (project, audience) = (Project::new(Product::new("Machine")), Audience::everyone(Classification::External));
    let published = Published::preview(&project, &Files::default(), project.current(), &audience);
    let publication = Publication::new(published, Some(Index::new(model.into())), &Signs::default(), "en");
    let illustrator = Illustrator::new(&publication.expect("there is no artwork to miss"));
    let plate = illustrator.view(&View::default());
    let look = Look { size: Size::Pixels { width: 3000, height: Some(2000) }, ..Look::default() };
    let mut group = criterion.benchmark_group("pictures 3000 x 2000");
    for (name, style) in [("shaded PNG", Style::Shaded), ("line-art PNG", Style::LineArt)] {
        group.bench_function(name, |bench| {
            bench.iter(|| illustrator.png(&plate, &Look { style, ..look }).expect("it is drawn"))
        });
    }
    group.bench_function("SVG", |bench| bench.iter(|| illustrator.svg(&plate, &look).expect("it is drawn")));
}
