//! Writes entities of ISO 10303-21 that go after a file's own.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use glam::{DAffine3, DVec3};
use hazmark_figure::style;
use hazmark_step::Id;
use hazmark_step::source::{Entities, Token, tokens};

use crate::Error;

/// CAD systems cut longer names off, or refuse them.
const NAME_CHARS: usize = 200;
const VOLUME_TRANSPARENCY: f64 = 0.7;

/// Shows as `#12`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ref(u64);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Paint {
    Surface,
    Volume,
    Wire,
}

pub struct Appendix {
    text: String,
    last: u64,
    paints: BTreeMap<Paint, Ref>,
    /// By representation context.
    styled: BTreeMap<Ref, Vec<Ref>>,
}

impl Display for Ref {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

impl From<Id> for Ref {
    fn from(id: Id) -> Self {
        Self(id.into())
    }
}

pub fn list(items: &[Ref]) -> String {
    format!("({})", items.iter().map(Ref::to_string).collect::<Vec<_>>().join(","))
}

/// A real always has a point, and its exponent a capital E.
pub fn real(value: f64) -> String {
    let written = format!("{value:?}");
    match written.split_once('e') {
        Some((digits, exponent)) => format!("{digits}{}E{exponent}", if digits.contains('.') { "" } else { "." }),
        None => written,
    }
}

/// In printable ASCII, by the escapes of clause 6.4.3.
///
/// A star beside a slash is escaped too, so that no text can pass for the comments around Hazmark's entities.
pub fn string(text: &str) -> String {
    let (mut out, mut open) = (String::from("'"), None);
    let has_comment = text.contains("/*") || text.contains("*/");
    for character in text.chars() {
        let escape = match character {
            '*' if has_comment => Some("\\X2\\"),
            ' '..='~' => None,
            ..='\u{ffff}' => Some("\\X2\\"),
            _ => Some("\\X4\\"),
        };
        if escape != open {
            out.extend(open.map(|_| "\\X0\\").into_iter().chain(escape));
            open = escape;
        }
        match (escape, character) {
            (None, '\'' | '\\') => out.extend([character; 2]),
            (None, _) => out.push(character),
            (_, ..='\u{ffff}') => out += &format!("{:04X}", u32::from(character)),
            _ => out += &format!("{:08X}", u32::from(character)),
        }
    }
    out + open.map_or("'", |_| "\\X0\\'")
}

/// On one line and of moderate length. The properties hold the whole text.
pub fn short(text: &str) -> String {
    let start: String = text.chars().take(NAME_CHARS).collect();
    let more = if start.len() < text.len() { "..." } else { "" };
    start.replace(char::is_control, " ") + more
}

impl Appendix {
    pub fn after(entities: &Entities) -> Self {
        // Also past the ids that are referred to but missing, so that such a reference does not come to mean ours.
        let referred = tokens(entities.text()).into_iter();
        let ids = referred.filter_map(|(_, token)| if let Token::Reference(id) = token { Some(id) } else { None });
        let last = ids.max().unwrap_or_default().into();
        Self { text: String::new(), last, paints: BTreeMap::new(), styled: BTreeMap::new() }
    }

    pub fn add(&mut self, value: impl Display) -> Ref {
        self.last += 1;
        self.text += &format!("#{}={value};\n", self.last);
        Ref(self.last)
    }

    fn triple(&mut self, keyword: &str, values: DVec3) -> Ref {
        self.add(format_args!("{keyword}('',({}))", values.to_array().map(real).join(",")))
    }

    pub fn point(&mut self, point: DVec3) -> Ref {
        self.triple("CARTESIAN_POINT", point)
    }

    pub fn direction(&mut self, direction: DVec3) -> Ref {
        self.triple("DIRECTION", direction)
    }

    /// The pose must be rigid.
    pub fn placement(&mut self, pose: &DAffine3, mm_per_unit: f64) -> Ref {
        let origin = self.point(pose.translation / mm_per_unit);
        let [z, x] = [pose.z_axis, pose.x_axis].map(|axis| self.direction(axis));
        self.add(format_args!("AXIS2_PLACEMENT_3D('',{origin},{z},{x})"))
    }

    /// Copies entities with all that they refer to. `None` if something is missing, and then nothing is added.
    pub fn copy(&mut self, from: &Entities, roots: &[Id]) -> Option<Vec<Ref>> {
        let (mut order, mut copies) = (Vec::new(), BTreeMap::new());
        let mut copy_of = |id: Id, order: &mut Vec<Id>| {
            *copies.entry(id).or_insert_with(|| {
                order.push(id);
                Ref(self.last + order.len() as u64)
            })
        };
        let roots = roots.iter().map(|&root| copy_of(root, &mut order)).collect();
        let mut values = Vec::new();
        while let Some(&id) = order.get(values.len()) {
            let (source, mut value, mut at) = (&from.text()[from.span(id)?], String::new(), 0);
            for (range, token) in tokens(source) {
                value += &String::from_utf8_lossy(&source[at..range.start]);
                at = range.end;
                match token {
                    Token::Reference(id) => value += &copy_of(id, &mut order).to_string(),
                    Token::String => value += &string(&from.decode(&source[range])),
                    Token::Comment => {}
                }
            }
            values.push(value + &String::from_utf8_lossy(&source[at..]));
        }
        for value in values {
            self.add(value);
        }
        Some(roots)
    }

    /// Gives an item the colour of zones, over the style that it has.
    pub fn paint(&mut self, item: Ref, context: Ref, paint: Paint, over: Option<Ref>) {
        let style = self.paints.get(&paint).copied().unwrap_or_else(|| self.style(paint));
        self.paints.insert(paint, style);
        let styled = self.add(match over {
            Some(over) => format!("OVER_RIDING_STYLED_ITEM('overriding color',({style}),{item},{over})"),
            None => format!("STYLED_ITEM('color',({style}),{item})"),
        });
        self.styled.entry(context).or_default().push(styled);
    }

    fn style(&mut self, paint: Paint) -> Ref {
        let [red, green, blue, _] = style::ZONE.map(|channel| real(f64::from(channel) / 255.0));
        let colour = self.add(format_args!("COLOUR_RGB('',{red},{green},{blue})"));
        let style = if paint == Paint::Wire {
            let font = self.add("DRAUGHTING_PRE_DEFINED_CURVE_FONT('continuous')");
            self.add(format_args!("CURVE_STYLE('',{font},POSITIVE_LENGTH_MEASURE(1.),{colour})"))
        } else {
            let fill = self.add(format_args!("FILL_AREA_STYLE_COLOUR('',{colour})"));
            let fill = self.add(format_args!("FILL_AREA_STYLE('',({fill}))"));
            let mut sides = vec![self.add(format_args!("SURFACE_STYLE_FILL_AREA({fill})"))];
            if paint == Paint::Volume {
                let clear = self.add(format_args!("SURFACE_STYLE_TRANSPARENT({})", real(VOLUME_TRANSPARENCY)));
                let rendering = format!("SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,{colour},({clear}))");
                sides.push(self.add(rendering));
            }
            let side = self.add(format_args!("SURFACE_SIDE_STYLE('',{})", list(&sides)));
            self.add(format_args!("SURFACE_STYLE_USAGE(.BOTH.,{side})"))
        };
        self.add(format_args!("PRESENTATION_STYLE_ASSIGNMENT(({style}))"))
    }

    /// As a layer and as a group, since a CAD system reads the one or the other.
    pub fn gather(&mut self, name: &str, description: &str, items: &[Ref]) {
        let (name, description, items) = (string(name), string(&short(description)), list(items));
        self.add(format_args!("PRESENTATION_LAYER_ASSIGNMENT({name},{description},{items})"));
        let group = self.add(format_args!("GROUP({name},{description})"));
        self.add(format_args!("APPLIED_GROUP_ASSIGNMENT({group},{items})"));
    }

    pub fn finish(mut self) -> Result<String, Error> {
        for (context, styled) in std::mem::take(&mut self.styled) {
            let styled = list(&styled);
            self.add(format_args!("MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',{styled},{context})"));
        }
        Id::try_from(self.last).map(|_| self.text).map_err(|_| Error::TooLarge)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_and_reals_are_written_as_part_21_spells_them() {
        assert_eq!(string(r"Don't C:\x"), r"'Don''t C:\\x'");
        assert_eq!(string("ä\n危😀a"), r"'\X2\00E4000A5371\X0\\X4\0001F600\X0\a'");
        assert_eq!([1.0, -2.5, 1e-7, 1.5e20].map(real), ["1.0", "-2.5", "1.E-7", "1.5E20"]);
    }
}
