//! ISO 13855: the distance from a light curtain's field to the zone, against the time that the machine takes to stop.

use glam::{DVec3, Vec3Swizzles};
use hazmark_record::{CurtainEdition, CurtainSetup, GuardResult, Text, Way, WayRule};
use hazmark_spatial::measure::nearest_between;
use hazmark_step::Bounds;

use crate::plan::{Hull, Rectangle};
use crate::site::{Prism, Site};
use crate::standards::{CurtainTables, OverTable, Source, Value};
use crate::surfaces::{layer, sides_of};
use crate::words::{compared, dimension, down, points, say, up};
use crate::{Machine, NOISE_MM, Stop};

struct Curtain<'a> {
    site: &'a Site,
    setup: &'a CurtainSetup,
    tables: &'a CurtainTables,
    prism: Prism,
    result: GuardResult,
}

/// The nearest points, seen from above, of a convex outline and of the zone within a band of heights.
fn nearest(site: &Site, outline: &Hull, band: Bounds) -> Option<[DVec3; 2]> {
    let fan = |hull: &Hull| -> Vec<[DVec3; 3]> {
        let corner = |at: usize| hull.0[at.min(hull.0.len() - 1)].extend(0.0);
        (1..hull.0.len().max(3) - 1)
            .filter(|_| !hull.0.is_empty())
            .map(|at| [corner(0), corner(at), corner(at + 1)])
            .collect()
    };
    let (field, own) = (fan(outline), Bounds::of(outline.0.iter().map(|corner| corner.extend(0.0))));
    let ends = |at: usize| {
        let polygon = site.zone.pieces[at].clipped(sides_of(band));
        let pieces = fan(&Hull::of(polygon.iter().map(|corner| corner.xy())));
        let pairs = pieces.iter().flat_map(|piece| field.iter().map(|part| nearest_between(*part, *piece)));
        let [from, to] = pairs.min_by(|a, b| a[0].distance(a[1]).total_cmp(&b[0].distance(b[1])))?;
        let corner = polygon.iter().min_by(|a, b| a.xy().distance(to.xy()).total_cmp(&b.xy().distance(to.xy())))?;
        Some([from.with_z(corner.z), to.with_z(corner.z)])
    };
    let bound = |bounds: Bounds| match bounds.gap(&band) > 0.0 {
        true => f64::MAX,
        false => Bounds { min: bounds.min.with_z(0.0), max: bounds.max.with_z(0.0) }.gap(&own),
    };
    ends(site.zone.tree.least(1e30, bound, |at, _| ends(at).map(|[from, to]| from.distance(to)))?.0)
}

impl Curtain<'_> {
    fn cite(&mut self, source: &Source) {
        self.result.notes.extend(source.caveat());
    }

    fn value(&mut self, value: &Value) -> f64 {
        self.cite(&value.source);
        value.value
    }

    fn is_2024(&self) -> bool {
        self.setup.edition == CurtainEdition::Of2024
    }

    /// S = K·T + C + Z, and the speed that was used. A hand is quicker than a walk, but only over a short way.
    fn distance_mm(&mut self, reach_mm: f64, by_hand: bool) -> (f64, f64) {
        let (tables, seconds) = (self.tables, self.setup.stopping_ms / 1000.0);
        let hand = &tables.hand;
        let at = |speed: f64| speed * seconds + reach_mm + self.setup.supplement_mm;
        let (quick_mm, slow_mm) = (at(hand.speed_mm_s), at(hand.slow_speed_mm_s));
        self.cite(&hand.source);
        match by_hand {
            true if quick_mm <= hand.slow_from_mm => (quick_mm.max(hand.least_mm), hand.speed_mm_s),
            true if slow_mm < tables.least_when_slow_mm.value => {
                (self.value(&tables.least_when_slow_mm), hand.slow_speed_mm_s)
            }
            _ => (slow_mm, hand.slow_speed_mm_s),
        }
    }

    fn way(&mut self, rule: WayRule, what: Text, source: &str, reach: (f64, bool), [from, to]: [DVec3; 2]) -> Way {
        let (required_mm, speed) = self.distance_mm(reach.0, reach.1);
        let actual_mm = (from.xy().distance(to.xy()) - self.site.zone_slack_mm).max(0.0);
        let (time, supplement, reach) = (up(self.setup.stopping_ms), up(self.setup.supplement_mm), up(reach.0));
        let fix = |missing| {
            say!(
                "Move the curtain {missing} mm further out, or stop the machine sooner.",
                "Den Lichtvorhang um {missing} mm nach außen versetzen oder die Maschine schneller anhalten."
            )
        };
        let formula = format!("{source}: {speed} mm/s × {time} ms + {reach} mm + {supplement} mm");
        let corners = self.prism.outline.narrowest().map(|field| field.corners()).unwrap_or_default();
        let rims = [self.prism.bottom_mm, self.prism.top_mm];
        let outlines = rims.map(|height_mm| points(corners.map(|corner| corner.extend(height_mm))));
        let sheet = [0, 1]
            .into_iter()
            .map(|end| corners[end].extend(rims[0]))
            .chain([1, 0].map(|end| corners[end].extend(rims[1])));
        Way {
            what,
            cell: Text::both(formula.clone(), formula),
            path: points([from, to]),
            dimensions: vec![dimension("S", from, to, down(actual_mm))],
            openings: [points(sheet)].into_iter().chain(outlines).collect(),
            ..compared(rule, required_mm, actual_mm, fix)
        }
    }

    /// The worst row of a table that goes by the height of the zone.
    fn by_height(&mut self, rule: WayRule, what: &Text, table: &OverTable, column: usize, field: &Hull) {
        self.cite(&table.source);
        let mut ways = Vec::new();
        for (at, row) in table.rows.iter().enumerate().filter(|(_, row)| row.distances_mm[column] > 0.0) {
            let ([low_mm, high_mm], slack_mm) = (table.heights_mm(at), self.site.zone_slack_mm);
            let source = format!("{} ({} mm)", table.source.name, row.hazard_mm);
            let ends = nearest(self.site, field, layer([low_mm - slack_mm, high_mm + slack_mm]));
            ways.extend(ends.map(|ends| self.way(rule, what.clone(), &source, (row.distances_mm[column], true), ends)));
        }
        let shortfall = |way: &Way| way.required_mm - way.actual_mm;
        self.result.ways.extend(ways.into_iter().max_by(|a, b| shortfall(a).total_cmp(&shortfall(b))));
    }

    /// How far a limb gets into a field that detects only this size, and whether that limb is a hand.
    fn intrusion(&mut self, detection_mm: f64) -> (f64, bool) {
        let (hand, middle) = (&self.tables.hand, &self.tables.middle_2024);
        if detection_mm <= hand.detection_up_to_mm {
            ((hand.factor * (detection_mm - hand.offset_mm)).max(0.0), true)
        } else if self.is_2024() && detection_mm <= middle.detection_up_to_mm {
            self.cite(&middle.source);
            (middle.base_mm + middle.factor * (detection_mm - hand.detection_up_to_mm), true)
        } else {
            (self.value(&self.tables.arm_mm), false)
        }
    }

    fn upright(&mut self, field: &Hull, ends: [DVec3; 2]) {
        let (tables, setup, (bottom_mm, top_mm)) = (self.tables, self.setup, (self.prism.bottom_mm, self.prism.top_mm));
        let (edition, reach) = (setup.edition.label("en"), self.intrusion(setup.detection_mm));
        let through =
            self.way(WayRule::Approach, say!("Through the field", "Durch das Schutzfeld"), edition, reach, ends);
        self.result.ways.push(through);
        let (top, bottom, least) = (down(top_mm), up(bottom_mm), tables.over.least_structure_mm);
        if !setup.closed_above {
            let what = say!("Over the field, whose top is at {top} mm", "Über das Schutzfeld, Oberkante bei {top} mm");
            self.by_height(WayRule::Over, &what, &tables.over, tables.over.column(top_mm), field);
            self.result.doubts.extend((top < least).then(|| {
                say!(
                    "The field ends below {least} mm, where the table for reaching over starts.",
                    "Das Schutzfeld endet unter {least} mm, wo die Tabelle für das Hinüberreichen beginnt."
                )
            }));
        }
        if setup.closed_below {
            return;
        }
        let most = self.value(if self.is_2024() { &tables.lowest_beam_2024_mm } else { &tables.lowest_beam_2010_mm });
        self.result.doubts.extend((bottom > most).then(|| {
            say!(
                "The field starts at {bottom} mm. Above {most} mm, people can pass beneath it.",
                "Das Schutzfeld beginnt bei {bottom} mm. Oberhalb von {most} mm kann es unterkrochen werden."
            )
        }));
        let what =
            say!("Under the field, which starts at {bottom} mm", "Unter dem Schutzfeld, Unterkante bei {bottom} mm");
        let gap_mm = setup.detection_mm + bottom_mm.max(0.0);
        if self.is_2024() && gap_mm > tables.hand.detection_up_to_mm {
            self.by_height(WayRule::Under, &what, &tables.under_2024, 0, field);
        } else if self.is_2024() {
            self.cite(&tables.under_2024.source);
            let reach = self.intrusion(gap_mm);
            let under = self.way(WayRule::Under, what, edition, reach, ends);
            self.result.ways.push(under);
        }
    }

    /// People are detected at the side of a flat field that is furthest from the zone.
    fn flat(&mut self, field: Rectangle) {
        let (tables, height_mm) = (self.tables, self.prism.top_mm);
        let (flat, limits) = (&tables.flat_2010, &tables.flat_limits);
        let [a, b, c, d] = field.corners();
        let sides = [[a, b], [b, c], [c, d], [d, a]]
            .map(|side| nearest(self.site, &Hull::of(side), layer([f64::MIN, f64::MAX])));
        let far = sides.into_iter().flatten().max_by(|a, b| a[0].distance(a[1]).total_cmp(&b[0].distance(b[1])));
        [&flat.source, &limits.source].into_iter().for_each(|source| self.cite(source));
        let reach_mm = match self.is_2024() {
            true => self.value(&tables.flat_2024_mm),
            false => (flat.base_mm - flat.factor * self.prism.bottom_mm).max(limits.least_reach_mm),
        };
        let what =
            say!("Across the flat field, from its far side", "Über das waagerechte Schutzfeld, ab seiner Außenkante");
        let way =
            far.map(|ends| self.way(WayRule::Approach, what, self.setup.edition.label("en"), (reach_mm, false), ends));
        self.result.ways.extend(way);
        let (least, most) =
            (up((limits.factor * (self.setup.detection_mm - limits.offset_mm)).max(0.0)), flat.height_up_to_mm);
        self.result.doubts.extend((self.prism.bottom_mm + NOISE_MM < least || height_mm > most + NOISE_MM).then(|| say!(
            "A flat field of this detection capability must lie between {least} and {most} mm above the floor.",
            "Ein waagerechtes Schutzfeld dieser Auflösung muss zwischen {least} und {most} mm über dem Boden liegen."
        )));
    }
}

pub fn check(machine: &Machine, site: &Site, setup: &CurtainSetup) -> Result<GuardResult, Stop> {
    let Some(field) = setup.field.as_ref().filter(|_| setup.detection_mm > 0.0 && setup.stopping_ms > 0.0) else {
        return Err(Stop::Undecided(say!(
            "The curtain needs its field, its detection capability and the stopping time.",
            "Der Lichtvorhang braucht sein Schutzfeld, seine Auflösung und die Nachlaufzeit."
        )));
    };
    let prism = machine.prism(field)?;
    let rectangle = prism.rectangle()?;
    let (outline, is_upright) = (Hull::of(rectangle.corners()), prism.top_mm - prism.bottom_mm > rectangle.size.y);
    let ends = nearest(site, &outline, layer([f64::MIN, f64::MAX])).ok_or(hazmark_spatial::Error::EmptyZone)?;
    let mut curtain =
        Curtain { site, setup, tables: &machine.standards.curtain, prism, result: GuardResult::default() };
    if is_upright {
        curtain.upright(&outline, ends)
    } else {
        curtain.flat(rectangle)
    }
    let stands_near =
        |platform: &Prism| rectangle.corners().iter().any(|&at| platform.outline.nearest(at).distance(at) < 1500.0);
    curtain.result.doubts.extend(site.platforms.iter().any(stands_near).then(|| {
        say!(
            "A platform is near the curtain, whose heights are only judged from the floor.",
            "Eine Standfläche liegt nahe am Lichtvorhang, dessen Höhen nur vom Boden aus beurteilt werden."
        )
    }));
    Ok(curtain.result)
}
