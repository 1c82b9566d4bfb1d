//! What is drawn on top of the model, before it is resolved against it.

use hazmark_record::Id;
use hazmark_record::spatial::{Anchor, Extent, Sticking, Up};
use hazmark_step::Rgba;

use super::Problem;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Marks {
    pub up: Up,
    /// Where zones overlap, the later one's colour shows.
    pub zones: Vec<ZoneMark>,
    pub callouts: Vec<CalloutMark>,
    pub signs: Vec<SignMark>,
    pub way: Option<super::WayMark>,
    /// Passed on to the scene.
    pub problems: Vec<Problem>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct ZoneMark {
    pub name: String,
    pub extent: Extent,
    pub colour: Rgba,
}

#[derive(Debug, Clone, PartialEq)]
pub struct CalloutMark {
    pub key: Id,
    pub signs: Vec<String>,
    pub number: String,
    pub text: String,
    pub leaders: Vec<Pointer>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Pointer {
    /// Any point of this one of [`Marks::zones`].
    Zone(usize),
    Anchor(Anchor),
}

#[derive(Debug, Clone, PartialEq)]
pub struct SignMark {
    pub code: String,
    pub sticking: Sticking,
}

pub(super) fn callout_name(number: &str, text: &str, signs: &[String]) -> String {
    let names = [number, text].into_iter().chain(signs.iter().map(String::as_str));
    names.into_iter().find(|name| !name.is_empty()).unwrap_or("Callout").into()
}
