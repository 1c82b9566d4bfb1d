//! The reach check of one zone: the robot's swing in the example cell, or the parts of `HAZMARK_BENCH_MODEL` that
//! `HAZMARK_BENCH_ZONE` names, with commas between them.

use std::env;
use std::path::Path;

use anyhow::{Context, Result};
use criterion::Criterion;
use hazmark_reach::{Machine, Standards};
use hazmark_record::Setup;
use hazmark_record::spatial::{Extent, Up};
use hazmark_spatial::Index;
use hazmark_step::Progress;
use hazmark_tasks::{Example, Import, User, parts_named};

fn measure(criterion: &mut Criterion) -> Result<()> {
    let (user, progress, standards) = (User::current(), Progress::default(), Standards::load(None)?);
    let (editor, model) = Example::RobotCell.project(&user, &progress)?;
    let swing = editor.current().zones.iter().find_map(|zone| zone.extent()).context("the example has no zone")?;
    let mut cases = vec![("reach in the robot cell", Index::new(model), swing.clone())];
    if let (Some(path), Ok(names)) = (env::var_os("HAZMARK_BENCH_MODEL"), env::var("HAZMARK_BENCH_ZONE")) {
        let index = Index::new(Import::read(Path::new(&path), &user, &progress)?.model);
        let members = names.split(',').map(|name| parts_named(&index, name)).collect::<Result<Vec<_>>>()?.concat();
        cases.push(("reach in the given model", index, Extent::Topology(members)));
    }
    for (name, index, zone) in cases {
        let machine = Machine::of(&index, editor.current(), Up::Z, &standards);
        criterion
            .bench_function(name, |bencher| bencher.iter(|| machine.check(&zone, &Setup::default(), &[], &progress)));
    }
    Ok(())
}

pub fn bench(criterion: &mut Criterion) {
    measure(criterion).expect("the models can be read");
}
