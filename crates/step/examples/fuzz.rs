//! Loads random mutations of the test cases on one core, and keeps those that panic, lose a face silently or are slow.
//!
//! `fuzz SEED SECONDS OUT_FOLDER`. After a hang or an abort, the input is `current.step` in that folder.

#[path = "../tests/step/mutation.rs"]
mod mutation;

use std::error::Error;
use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use hazmark_step::{NoFolder, Progress, Tolerance};

const SLOW: Duration = Duration::from_secs(2);

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [seed, seconds, out] = &arguments[..] else { return Err("usage: fuzz SEED SECONDS OUT_FOLDER".into()) };
    let (mut state, out) = (seed.parse::<u64>()?, Path::new(out));
    let mut random = || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize
    };
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    fs::create_dir_all(out)?;
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases"))?;
    let mut paths = folder.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "step"));
    paths.sort();
    let cases = paths.iter().map(fs::read).collect::<Result<Vec<_>, _>>()?;

    let (end, mut runs, mut kept) = (Instant::now() + Duration::from_secs(seconds.parse()?), 0, 0);
    while Instant::now() < end {
        let mut bytes = cases[random() % cases.len()].clone();
        (0..=random() % 5).for_each(|_| mutation::mutate(&mut bytes, [random(), random(), random()]));
        fs::write(out.join("current.step"), &bytes)?;
        let start = Instant::now();
        let outcome = std::panic::catch_unwind(|| {
            let model = hazmark_step::load("fuzz.step", &bytes, &NoFolder, Tolerance::default(), &Progress::default());
            model.as_ref().map_or(Ok(()), mutation::check)
        });
        let slow = (start.elapsed() > SLOW).then(|| format!("slow, {:.1?}", start.elapsed()));
        if let Some(fault) = outcome.map_or(Some("panic".into()), Result::err).or(slow) {
            println!("{seed}-{runs}.step: {fault}");
            fs::write(out.join(format!("{seed}-{runs}.step")), &bytes)?;
            kept += 1;
        }
        runs += 1;
    }
    println!("{runs} inputs, {kept} kept");
    if kept == 0 { Ok(()) } else { Err(format!("see {}", out.display()).into()) }
}
