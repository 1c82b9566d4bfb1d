//! The speeds that the docs quote for whole tasks. `HAZMARK_BENCH_MODEL` names a real machine to measure on.
//!
//! They share one program, since each program is linked anew: `cargo bench --no-default-features --bench speed`.

mod field;
mod import;
mod pictures;
mod reach;
mod report;
mod vault;

use std::time::Duration;

use criterion::Criterion;

fn main() {
    let mut criterion =
        Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(100)).configure_from_args();
    for bench in BENCHES {
        bench(&mut criterion);
    }
    criterion.final_summary();
}

const BENCHES: &[fn(&mut Criterion)] =
    &[field::bench, import::bench, pictures::bench, reach::bench, report::bench, vault::search];
