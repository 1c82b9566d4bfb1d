//! The expected values are the published tables, in their own layout.

use crate::*;

fn rate(method: &str, levels: &[(&str, &str)]) -> Risk<'static> {
    let method = Method::built_in().iter().find(|known| known.key == method).unwrap();
    method.rate(&levels.iter().map(|(factor, level)| (factor.to_string(), level.to_string())).collect()).unwrap()
}

#[test]
fn every_cell_of_the_risk_graph() {
    let rows = [("S1", "F1", "111122"), ("S1", "F2", "111122"), ("S2", "F1", "222334"), ("S2", "F2", "344556")];
    let columns = [("O1", "A1"), ("O1", "A2"), ("O2", "A1"), ("O2", "A2"), ("O3", "A1"), ("O3", "A2")];
    for (s, f, indices) in rows {
        for ((o, a), index) in columns.into_iter().zip(indices.chars()) {
            let risk = rate("iso-14121-graph", &[("S", s), ("F", f), ("O", o), ("A", a)]);
            let band = match index {
                '1' | '2' => RiskLevel::Low,
                '3' | '4' => RiskLevel::Medium,
                _ => RiskLevel::High,
            };
            assert_eq!((&risk.outcome.key, risk.level()), (&index.to_string(), band), "{s} {f} {o} {a}");
        }
    }
}

fn assert_matrix(method: &str, severities: [&str; 4], rows: &[(&str, &str)]) {
    for (probability, outcomes) in rows {
        for (severity, outcome) in severities.into_iter().zip(outcomes.split(' ')) {
            let risk = rate(method, &[("severity", severity), ("probability", probability)]);
            assert_eq!(risk.outcome.key, outcome, "{severity} {probability}");
        }
    }
}

#[test]
fn every_cell_of_the_risk_matrix() {
    let rows = [
        ("very-likely", "high high high medium"),
        ("likely", "high high medium low"),
        ("unlikely", "medium medium low negligible"),
        ("remote", "low low negligible negligible"),
    ];
    assert_matrix("iso-14121-matrix", ["catastrophic", "serious", "moderate", "minor"], &rows);
}

#[test]
fn every_cell_of_mil_std_882e() {
    let rows = [
        ("A", "high high serious medium"),
        ("B", "high high serious medium"),
        ("C", "high serious medium low"),
        ("D", "serious medium medium low"),
        ("E", "medium medium medium low"),
        ("F", "eliminated eliminated eliminated eliminated"),
    ];
    assert_matrix("mil-std-882e", ["1", "2", "3", "4"], &rows);
}

#[test]
fn every_cell_of_the_performance_level_graph() {
    for (s, levels) in [("S1", b"abbc"), ("S2", b"cdde")] {
        for ((f, p), level) in [("F1", "P1"), ("F1", "P2"), ("F2", "P1"), ("F2", "P2")].into_iter().zip(levels) {
            let required = |o| rate(PLR_METHOD, &[("S", s), ("F", f), ("P", p), ("O", o)]).outcome.key.as_bytes();
            assert_eq!(required("usual"), [*level]);
            assert_eq!(required("low"), [(level - 1).max(b'a')]);
        }
    }
}

#[test]
fn every_hazard_rating_number() {
    // In thousandths, so that the products are exact.
    let scale = |values: &'static str| {
        values.split(' ').map(|key| (key, (key.parse::<f64>().unwrap() * 1000.0).round() as u64))
    };
    for (lo, a) in scale("0.033 1 1.5 2 5 8 10 15") {
        for (fe, b) in scale("0.5 1 1.5 2.5 4 5") {
            for (dph, c) in scale("0.1 0.5 2 4 6 10 15") {
                for (np, d) in scale("1 2 4 8 12") {
                    let risk = rate("hrn", &[("LO", lo), ("FE", fe), ("DPH", dph), ("NP", np)]);
                    let band = match (a * b * c * d).div_ceil(1000_u64.pow(4)) {
                        0..=5 => "negligible",
                        6..=50 => "low",
                        51..=500 => "high",
                        _ => "unacceptable",
                    };
                    assert_eq!(risk.outcome.key, band, "{lo} {fe} {dph} {np}");
                    assert!((risk.score - (a * b * c * d) as f64 / 1e12).abs() < 1e-6);
                }
            }
        }
    }
}

#[test]
fn the_signal_word_follows_severity_and_certainty() {
    let word = |severity, probability| {
        rate("iso-14121-matrix", &[("severity", severity), ("probability", probability)]).signal_word().unwrap()
    };
    assert_eq!(word("catastrophic", "very-likely"), SignalWord::Danger);
    assert_eq!(word("catastrophic", "remote"), SignalWord::Warning);
    assert_eq!(word("moderate", "very-likely"), SignalWord::Caution);
    assert_eq!(complete().current().suggested_signal_word(id("crush")), Some(SignalWord::Warning));
}

#[test]
fn each_built_in_method_can_be_copied_as_an_own_matrix() {
    let mut editor = empty();
    for method in Method::built_in() {
        let copy = |key| json!({"put": {"matrix": {"method": Method { key, ..method.clone() }}}});
        assert!(refused(&mut editor, copy(method.key.clone())).contains("same key"));
        script(&mut editor, copy(format!("our-{}", method.key)));
    }
}

#[test]
fn an_own_matrix_rates_and_cannot_be_pulled_from_under_its_ratings() {
    let mut editor = complete();
    let method = json!({"key": "ours", "edition": "3",
        "factors": [{"key": "harm", "levels": [{"key": "slight"}, {"key": "grave"}]}],
        "outcomes": [{"key": "green", "level": "low"}, {"key": "red", "level": "high"}],
        "cells": {"slight": "green", "grave": "red"}});
    script(
        &mut editor,
        json!([{"put": {"matrix": {"id": "ours", "method": method}}},
            {"set": {"id": "feed", "initial": {"method": "ours", "factors": {"harm": "grave"}}}}]),
    );
    let initial = &editor.current().situations.get(id("feed")).unwrap().initial;
    assert_eq!(editor.current().risk(initial).unwrap().level(), RiskLevel::High);
    assert_eq!(initial.as_ref().unwrap().edition, "3");
    let slight = json!({"method": "ours", "factors": {"harm": "slight"}});
    script(
        &mut editor,
        json!([{"set": {"id": "feed", "residual": slight}}, {"set": {"id": "feed", "decision": "accepted"}}]),
    );
    assert!(findings(&editor).is_empty());
    script(&mut editor, json!({"set": {"id": "ours", "method": {"cells": {"slight": "red"}}}}));
    assert_eq!(findings(&editor), ["not_accepted/S-1"]);
    assert!(refused(&mut editor, json!({"remove": "ours"})).contains("no such method"));
    assert!(
        refused(&mut editor, json!({"set": {"id": "ours", "method": {"cells": {"grave": null}}}}))
            .contains("1 of its 2")
    );
}
