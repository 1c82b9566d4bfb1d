use hazmark_record::{EffectLevel, FailureMode, Likelihood, SeverityClass};
use hazmark_tables::{Choice, RateUnit, Scoring, Topic};

use crate::{Desk, warns};

fn modes(desk: &Desk) -> Vec<&FailureMode> {
    desk.record().failure_modes.iter().collect()
}

#[test]
fn an_automotive_form_tells_scores_from_texts_and_keeps_the_second_rating() {
    let mut desk = Desk::new();
    let plan = desk.import(
        "Item,Potential Failure Mode,Potential Effect(s) of Failure,SEV,Potential Cause(s),OCC,Detection,DET,RPN,Action,SEV,OCC,DET\n\
         Bearing,Seizes,Belt stops,7,No grease,3,Noise check,4,84,Auto-luber,7,1,4\n\
         ,,,7,Dirt,2,None,9,120,,,,\n\
         Total,,,14,,5,,13,204,,,,\n",
        Topic::Fmeca,
    );
    warns(&plan, "Row 3, column I: The number is not the product");
    let modes = modes(&desk);
    let texts = |mode: &FailureMode| {
        [&mode.element, &mode.name, &mode.causes, &mode.detection].map(|text| text.show("en")).join("|")
    };
    assert_eq!(
        [texts(modes[0]), texts(modes[1])],
        ["Bearing|Seizes|No grease|Noise check", "Bearing|Seizes|Dirt|None"]
    );
    assert_eq!((modes[0].scores.priority(), modes[0].effects[0].level), (Some(84), EffectLevel::End));
    assert_eq!(Vec::from_iter(modes[0].columns.keys()), ["Action", "K: SEV", "L: OCC", "M: DET"]);
}

#[test]
fn part_names_are_matched_and_doubtful_ones_reported() {
    let (mut desk, table) =
        (Desk::new(), "Component,Failure mode\nm1,Stalls\nBEARING,Seizes\nBearing:2,Cracks\nCover,Bends\nMotor,Hums\n");
    let plan = desk.plan(table, Topic::Fmeca);
    warns(&plan, "Row 3, column A: \"BEARING\" is in the model 2 times");
    warns(&plan, "Row 5, column A: \"Cover\" could be several parts");
    let offered = Choice::Part("Motor".into(), ["Drive/Gear motor".into()].into());
    assert!(
        plan.report.notes.listed().iter().any(|note| note.row == Some(6) && note.choice.as_ref() == Some(&offered))
    );
    desk.options.parts.insert("cover".into(), "Frame/Hood".into());
    desk.import(table, Topic::Fmeca);
    let paths: Vec<_> = modes(&desk)
        .iter()
        .map(|mode| mode.parts.iter().map(|part| &*part.path).collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(paths, ["Drive/Gear motor", "Drive/Bearing:1 Drive/Bearing:2", "Drive/Bearing:2", "Frame/Hood", ""]);
}

#[test]
fn low_scores_wait_for_their_scale() {
    let table = "Failure mode,Severity\nLeaks,1\n";
    let mut desk = Desk::new();
    warns(&desk.import(table, Topic::Fmeca), "Row 2, column B: The scale of this column is not known");
    assert_eq!((modes(&desk)[0].scores.severity, &*modes(&desk)[0].columns["Severity"]), (None, "1"));
    (desk.options.scoring, desk.options.update) = (Some(Scoring::Classes), true);
    desk.import(table, Topic::Fmeca);
    assert_eq!((modes(&desk)[0].severity, modes(&desk)[0].columns.len()), (Some(SeverityClass::Catastrophic), 0));

    let mut desk = Desk::new();
    desk.import("Failure mode,Severity (1-5)\nLeaks,4\n", Topic::Fmeca);
    assert_eq!((modes(&desk)[0].scores.severity, desk.record().product.scale.severity.top), (Some(4), 5));
    desk.options.scoring = Some(Scoring::UpTo(10));
    desk.asks(
        table,
        Topic::Fmeca,
        "Column B: The table's scores go up to 10 and the project's up to 5",
        Some(Choice::Scale),
    );
}

#[test]
fn a_military_worksheet_gives_classes_and_rates_in_any_unit() {
    let mut desk = Desk::new();
    let table = |rate: &str| {
        format!(
            "Failure mode;Severity;Probability;β;α [%];{rate};Operating time (days)\n{rate};Cat. II;C;0,5;35;2,5E-6;2\n"
        )
    };
    for rate in ["Failure rate (1/h)", "λp (per 10^6 h)", "Failure rate [FIT]"] {
        desk.import(table(rate), Topic::Fmeca);
    }
    warns(
        &desk.import(table("Failure rate (per 1000 h)"), Topic::Fmeca),
        "Row 2, column F: The unit of the failure rate is not known",
    );
    warns(
        &desk.plan("Failure mode,Failure rate [FIT]\nLeaks,12 h\n", Topic::Fmeca),
        "The unit of the failure rate is not known",
    );
    desk.options.rate_unit = Some(RateUnit::PerHour);
    desk.import(table("Failure rate"), Topic::Fmeca);
    let modes = modes(&desk);
    assert_eq!(
        modes.iter().map(|mode| mode.failures_per_million_h).collect::<Vec<_>>(),
        [Some(2.5), Some(2.5e-6), Some(2.5e-9), None, Some(2.5)]
    );
    assert_eq!((modes[0].severity, modes[0].likelihood), (Some(SeverityClass::Critical), Some(Likelihood::Occasional)));
    assert_eq!(
        [modes[0].effect_probability, modes[0].mode_ratio, modes[0].operating_time_h],
        [0.5, 0.35, 48.0].map(Some)
    );
}
