//! Saving an edit, with no readings and with a million.

use criterion::Criterion;
use hazmark_record::{Edit, Editor, Hazard, Reading};
use hazmark_tasks::{Example, User};
use jiff::{SignedDuration, Timestamp};

/// A reading a minute from each unit. They scatter as a sensor's do, since even ones would pack too well.
fn add_readings(editor: &mut Editor, user: &User, count: u64) -> anyhow::Result<()> {
    let serials: Vec<_> = editor.project().field().units.iter().map(|unit| unit.serial.clone()).collect();
    let (start, mut noise) = ("2026-01-01T00:00:00Z".parse::<Timestamp>()?, 1_u64);
    let readings = serials.iter().cycle().zip(0..count).map(|(serial, number)| {
        noise = noise.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let at = start + SignedDuration::from_mins((number / serials.len() as u64) as i64);
        let value = (4000 + (noise >> 33) % 2000) as f64 / 100.0;
        Reading { serial, property: "Bearing temperature", at, value, unit: "°C", accuracy: None }
    });
    let intake = editor.project().take_readings(editor.files(), "readings.csv", readings)?;
    editor.add_files(intake.files);
    Ok(editor.apply(intake.edits, &user.engineer(), Timestamp::now())?)
}

pub fn bench(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let user = User { cache_folder: folder.path().join("cache"), ..User::current() };
    for (count, readings) in [(0, "no readings"), (1_000_000, "a million readings")] {
        let (mut editor, _) = Example::Conveyor.project(&user, &Default::default()).expect("the example");
        add_readings(&mut editor, &user, count).expect("the readings");
        let (hazard, mut typed) = (Hazard::new(""), 0);
        for (name, form) in [("conveyor.psi", "zip"), ("conveyor", "folder")] {
            let path = folder.path().join(format!("{count}-{name}"));
            criterion.bench_function(&format!("save an edit/{form}, {readings}"), |bench| {
                bench.iter(|| {
                    typed += 1;
                    let edit = Edit::put(Hazard { name: typed.to_string().into(), ..hazard.clone() });
                    editor.apply(vec![edit], &user.engineer(), Timestamp::now()).expect("the edit");
                    editor.save(&path).expect("the save");
                    // The trail must not grow from one round to the next.
                    editor.undo();
                });
            });
        }
    }
}
