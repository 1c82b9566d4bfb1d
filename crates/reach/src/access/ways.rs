//! Words and draws what the searches found.

use glam::{DVec3, Vec3Swizzles};
use hazmark_record::{GuardResult, GuardVerdict, Text, Way, WayRule};

use super::over::{self, OverWay};
use super::space::Space;
use super::through::{Limb, ThroughWay};
use crate::NOISE_MM;
use crate::words::{compared, dimension, down, points, say, up};

/// A zone that starts lower than a tall person is simply unguarded.
const OVERHEAD_MM: f64 = 1750.0;
/// How far the drawn way starts outside the guard.
const LEAD_MM: f64 = 200.0;
/// The length of a bent way is only known to within this share.
const BENT_TOLERANCE: f64 = 0.05;

fn only(way: Way, notes: impl IntoIterator<Item = Text>) -> GuardResult {
    GuardResult { ways: vec![way], notes: notes.into_iter().collect(), ..GuardResult::default() }
}

pub fn upwards(space: &Space, level_mm: f64, lowest: DVec3) -> GuardResult {
    let (limit_mm, source) = (space.rules.upwards_mm, &space.rules.all.upwards.source);
    let (height_mm, foot) = (lowest.z - level_mm - space.site.zone_slack_mm, lowest.with_z(level_mm));
    let (shown, name, risk) = (down(height_mm), &source.name, space.rules.setup.risk);
    let (rule, what) = if height_mm < OVERHEAD_MM {
        (WayRule::Unguarded, say!("Nothing keeps people from the zone", "Nichts hält Personen vom Bereich fern"))
    } else {
        (WayRule::Upwards, say!("From below, to a height of {shown} mm", "Von unten, bis in {shown} mm Höhe"))
    };
    let fix = |missing| match rule {
        WayRule::Upwards => say!(
            "Raise the zone by {missing} mm, or guard it from below.",
            "Den Bereich um {missing} mm anheben oder von unten verkleiden."
        ),
        _ => say!(
            "Enclose the zone, or close the gaps that let the whole body in.",
            "Den Bereich umwehren oder die Lücken schließen, durch die der ganze Körper passt."
        ),
    };
    let (english, german) = (risk.label("en").to_lowercase(), risk.label("de").to_lowercase());
    let way = Way {
        what,
        cell: say!("{name}, {english} risk", "{name}, Risiko {german}"),
        path: points([foot, lowest]),
        dimensions: vec![dimension("h", foot, lowest, shown)],
        ..compared(rule, limit_mm, height_mm, fix)
    };
    only(way, source.caveat())
}

/// The lowest column in which every row of the zone keeps its distance from this place.
fn sufficient_height_mm(space: &Space, level_mm: f64, from: DVec3) -> Option<f64> {
    let (table, site) = (space.rules.over, space.site);
    let distance = |row| {
        let to = site.zone.nearest_in_plan(from.xy(), over::band(space, level_mm, row)?)?;
        Some((row, to.xy().distance(from.xy()) - site.zone_slack_mm))
    };
    let rows: Vec<(usize, f64)> = (0..table.rows.len()).filter_map(distance).collect();
    let keeps =
        |column: usize| rows.iter().all(|&(row, mm)| table.rows[row].distances_mm[column] <= mm.max(0.0) + NOISE_MM);
    let mut columns = table.columns_mm.iter().enumerate().filter(|(_, mm)| **mm >= table.least_structure_mm);
    columns.find(|(column, _)| keeps(*column)).map(|(_, mm)| *mm)
}

pub fn over(space: &Space, level_mm: f64, found: &OverWay) -> GuardResult {
    let (table, OverWay { hurdle, row, to, actual_mm }) = (space.rules.over, *found);
    let (name, hazard, column) = (&table.source.name, table.rows[row].hazard_mm, table.columns_mm[hurdle.column]);
    let fix = |missing| match (sufficient_height_mm(space, level_mm, hurdle.at), hurdle.height_mm) {
        (Some(height), Some(present)) if present + NOISE_MM >= table.least_structure_mm => say!(
            "Raise the structure to {height} mm, or move it {missing} mm further out.",
            "Die Konstruktion auf {height} mm erhöhen oder um {missing} mm nach außen versetzen."
        ),
        (Some(height), _) => {
            say!("Guard this place to a height of {height} mm.", "Diese Stelle bis {height} mm Höhe verkleiden.")
        }
        (None, _) => say!("Keep people {missing} mm further away.", "Personen {missing} mm weiter fernhalten."),
    };
    let what = match hurdle.height_mm.map(down) {
        Some(height) => say!("Over a structure {height} mm high", "Über eine {height} mm hohe Konstruktion"),
        None => say!("From an edge or gap with no barrier", "Von einer Kante oder Lücke ohne Barriere"),
    };
    let (rim, above) = (hurdle.at, to.with_z(hurdle.at.z));
    let outward = (rim - above).normalize_or(DVec3::Z);
    let mut dimensions = vec![dimension("c", rim, above, down(actual_mm))];
    dimensions.extend(hurdle.height_mm.map(|height_mm| dimension("b", rim.with_z(level_mm), rim, down(height_mm))));
    dimensions.push(dimension("a", to.with_z(level_mm), to, (to.z - level_mm).round()));
    let way = Way {
        what,
        cell: say!(
            "{name}, hazard at {hazard} mm, structure of {column} mm",
            "{name}, Gefahr in {hazard} mm Höhe, Konstruktion {column} mm"
        ),
        path: points([rim + (outward - DVec3::Z / 2.0 * outward.xy().length()) * LEAD_MM, rim, to]),
        dimensions,
        ..compared(WayRule::Over, hurdle.required_mm, actual_mm, fix)
    };
    only(way, table.source.caveat())
}

pub fn through(space: &Space, limb: Limb, found: &ThroughWay, offending: &[ThroughWay]) -> GuardResult {
    let (rules, ThroughWay { gate, path, actual_mm }) = (space.rules, found);
    let table = if limb == Limb::Leg { &rules.all.lower_limbs } else { rules.through };
    let (opening, (from, to)) = (&gate.opening, (path[0], path[path.len() - 1]));
    let is_bent = *actual_mm > 1.02 * from.distance(to);
    let rule = match limb {
        Limb::Leg => WayRule::Under,
        Limb::Arm if is_bent || gate.class.is_none() => WayRule::Around,
        Limb::Arm => WayRule::Through,
    };
    let (shape, size_mm) = gate.class.map_or(opening.likeness(), |class| (class.shape, class.size_mm));
    let (size, english, german) = (up(size_mm), shape.label("en").to_lowercase(), shape.label("de"));
    let source = if gate.class.is_some() { &table.source } else { &rules.all.around.source };
    let name = &source.name;
    let cell = match gate.class.map(|class| (table.above_mm(class.row), table.rows[class.row].up_to_mm)) {
        Some((above, up_to)) => {
            say!("{name}, {above} < e ≤ {up_to}, {english}", "{name}, {above} < e ≤ {up_to}, {german}")
        }
        None => say!("{name}, stopped at the shoulder", "{name}, Begrenzung an der Schulter"),
    };
    let is_kept = |size_mm: &f64| {
        table.look_up(shape, *size_mm, f64::INFINITY).is_some_and(|cell| cell.1 <= actual_mm + NOISE_MM)
    };
    let fix = |missing| match table.rows.iter().map(|row| row.up_to_mm).take_while(is_kept).last() {
        Some(most) => say!(
            "Narrow the opening to {most} mm, or move it {missing} mm further out.",
            "Die Öffnung auf {most} mm verengen oder um {missing} mm nach außen versetzen."
        ),
        None => say!(
            "Close the opening, or move it {missing} mm further out.",
            "Die Öffnung schließen oder um {missing} mm nach außen versetzen."
        ),
    };
    let mut way = compared(rule, gate.required_mm, *actual_mm, fix);
    way.what = match is_bent {
        true => say!(
            "Through an opening ({english}, {size} mm) and around an edge",
            "Durch eine Öffnung ({german}, {size} mm) und um eine Kante"
        ),
        false => say!("Through an opening ({english}, {size} mm)", "Durch eine Öffnung ({german}, {size} mm)"),
    };
    way.cell = cell;
    way.path =
        points([from - opening.normal * LEAD_MM.min(size_mm.max(*actual_mm))].into_iter().chain(path.iter().copied()));
    let ([one, other], middle) = (opening.span(), path.len() / 2);
    way.dimensions =
        vec![dimension("sr", path[middle - 1], path[middle], down(*actual_mm)), dimension("e", one, other, size)];
    if way.verdict == GuardVerdict::Fail {
        let mut shown = vec![opening];
        for other in offending.iter().map(|way| &way.gate.opening).filter(|other| other.mesh.is_none()) {
            if shown.iter().all(|known| known.centre.distance(other.centre) > 0.9 * other.likeness().1) {
                shown.push(other);
            }
        }
        way.openings = shown.iter().map(|opening| points(opening.outline())).collect();
    }
    let irregular = rules.all.irregular.caveat().filter(|_| shape != opening.likeness().0);
    let mut result = only(way, source.caveat().into_iter().chain(irregular));
    if path.len() > 2 && (0.0..BENT_TOLERANCE * gate.required_mm).contains(&(NOISE_MM - found.shortfall_mm())) {
        result.ways[0].verdict = GuardVerdict::Undecided;
        result.doubts.push(say!(
            "The way around an edge keeps its distance by less than it can be measured.",
            "Der Weg um eine Kante hält den Abstand um weniger als die Messunsicherheit ein."
        ));
    }
    result
}
