//! A guard check with its options, and a platform.

use egui::Ui;
use hazmark_record::{GuardCheck, Kind, Platform};

use crate::form::Form;
use crate::tr;

pub fn check(ui: &mut Ui, form: &mut Form, check: &mut GuardCheck) {
    form.name(ui, &mut check.name);
    form.recheck(ui, &mut check.recheck);
    form.link(ui, tr!("Verifies"), Kind::Measure, &mut check.measure);
}

pub fn platform(ui: &mut Ui, form: &mut Form, platform: &mut Platform) {
    form.name(ui, &mut platform.name);
    form.recheck(ui, &mut platform.recheck);
}
