//! A million readings, from the bytes of a CSV file to the applied step.

use std::fmt::Write;

use criterion::{BatchSize, Criterion};
use hazmark_record::{Condition, Edit, Editor, Files, Product, Project, Relation, Test, Threshold};
use hazmark_tasks::User;
use hazmark_tasks::import::{Answers, Destination, Incoming};
use jiff::civil::date;
use jiff::{SignedDuration, Timestamp};

const READINGS: u64 = 1_000_000;
const UNITS: u64 = 20;

/// As a German spreadsheet saves it, which is the slower spelling to read. Each unit runs hot once a week.
fn log() -> Vec<u8> {
    let (mut text, mut noise) = (String::from("Seriennummer;Zeitpunkt;Messgröße;Wert;Einheit\r\n"), 1_u64);
    for number in 0..READINGS {
        noise = noise.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let minutes = number / UNITS;
        let at = date(2026, 1, 1).at(0, 0, 0, 0) + SignedDuration::from_mins(minutes as i64);
        let hundredths = if minutes % 10_080 < 60 { 8500 } else { 4000 } + (noise >> 33) % 2000;
        let (unit, at) = (number % UNITS, at.strftime("%d.%m.%Y %H:%M"));
        let _ = write!(text, "BC-{unit};{at};Bearing temperature;{},{:02};°C\r\n", hundredths / 100, hundredths % 100);
    }
    text.into_bytes()
}

pub fn bench(criterion: &mut Criterion) {
    criterion.bench_function("import/a million readings", |bench| {
        let (user, log) = (User::current(), log());
        let hot =
            Threshold { property: "Bearing temperature".into(), is: Relation::Above, value: 80.0, unit: "°C".into() };
        let condition = Condition { test: Test::Threshold(hot), ..Condition::new("Bearing runs hot") };
        let import = |file: Incoming| {
            let mut editor = Editor::new(Project::new(Product::new("Conveyor")), Files::default());
            editor
                .apply(vec![Edit::put(condition.clone())], &user.engineer(), Timestamp::now())
                .expect("the condition");
            let plan = Destination::new(&editor, None, &user).preview(&file, &Answers::default()).plan;
            assert!(plan.intake.is_some_and(|intake| intake.added as u64 == READINGS && intake.events > 0));
            editor.add_files(plan.files);
            editor.apply(plan.edits, &user.engineer(), Timestamp::now()).expect("the readings");
        };
        bench.iter_batched(|| Incoming::new("log.csv", log.clone()), import, BatchSize::PerIteration);
    });
}
