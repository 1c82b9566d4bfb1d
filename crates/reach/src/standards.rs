//! The standards' tables, as the files in `assets/standards` give them, and the rules for reading them.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::Path;

use hazmark_record::{BodyPart, FileId, OpeningShape, Setup, Text};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::NOISE_MM;
use crate::words::say;

pub struct Standards {
    pub(crate) reach: ReachTables,
    pub(crate) crushing: CrushingTable,
    pub(crate) curtain: CurtainTables,
    /// In the order of [`Self::FILES`].
    editions: [Edition; 3],
}

/// Which tables of a standard are in use.
pub struct Edition {
    pub file: &'static str,
    /// Of the values, and not of how the file is laid out.
    pub digest: String,
    pub is_built_in: bool,
}

#[derive(Debug, thiserror::Error)]
#[error("{file}: {cause}")]
pub struct BadTable {
    file: String,
    cause: String,
}

#[derive(Deserialize)]
pub(crate) struct Source {
    pub name: String,
    status: Status,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Status {
    Confirmed,
    OneSource,
    FromMemory,
}

/// Declares the parts of a file.
macro_rules! tables {
    ($($name:ident { $($(#[$doc:meta])* $field:ident: $type:ty),* $(,)? })*) => {$(
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        pub(crate) struct $name {
            $($(#[$doc])* pub $field: $type),*
        }
    )*};
}

tables! {
    ReachTables {
        upwards: Upwards,
        over_low_risk: OverTable,
        over_high_risk: OverTable,
        around: Around,
        through_adults: OpeningTable,
        through_children: OpeningTable,
        lower_limbs: OpeningTable,
        irregular: Source,
    }
    Upwards { source: Source, low_risk_mm: f64, high_risk_mm: f64 }
    Around { source: Source, from_shoulder_mm: f64 }
    OverTable {
        source: Source,
        /// A lower structure is not enough on its own.
        least_structure_mm: f64,
        columns_mm: Vec<f64>,
        rows: Vec<OverRow>,
    }
    OverRow { hazard_mm: f64, distances_mm: Vec<f64> }
    OpeningTable { source: Source, rows: Vec<OpeningRow> }
    OpeningRow {
        up_to_mm: f64,
        /// None where such a slot admits the whole body.
        slot_mm: Option<f64>,
        square_mm: f64,
        round_mm: f64,
        short_slot: Option<ShortSlot>,
    }
    ShortSlot { up_to_mm: f64, distance_mm: f64 }

    CrushingTable { source: Source, gaps_mm: BTreeMap<BodyPart, f64> }

    CurtainTables {
        hand: Hand,
        least_when_slow_mm: Value,
        arm_mm: Value,
        middle_2024: Middle,
        flat_2010: Flat,
        flat_limits: FlatLimits,
        flat_2024_mm: Value,
        lowest_beam_2010_mm: Value,
        lowest_beam_2024_mm: Value,
        over: OverTable,
        under_2024: OverTable,
    }
    Value { source: Source, value: f64 }
    Hand {
        source: Source,
        speed_mm_s: f64,
        slow_speed_mm_s: f64,
        slow_from_mm: f64,
        least_mm: f64,
        detection_up_to_mm: f64,
        factor: f64,
        offset_mm: f64,
    }
    Middle { source: Source, detection_up_to_mm: f64, base_mm: f64, factor: f64 }
    Flat { source: Source, height_up_to_mm: f64, base_mm: f64, factor: f64 }
    FlatLimits { source: Source, least_reach_mm: f64, factor: f64, offset_mm: f64 }
}

impl Standards {
    /// The name and content of each built-in file.
    pub const FILES: [(&str, &str); 3] = [
        ("iso-13857.json", include_str!("../../../assets/standards/iso-13857.json")),
        ("iso-13854.json", include_str!("../../../assets/standards/iso-13854.json")),
        ("iso-13855.json", include_str!("../../../assets/standards/iso-13855.json")),
    ];

    /// A file in `folder` replaces the built-in one of its name.
    pub fn load(folder: Option<&Path>) -> Result<Self, BadTable> {
        let reach = read(Self::FILES[0], folder, |all: &ReachTables| {
            [&all.over_low_risk, &all.over_high_risk].into_iter().all(OverTable::is_sound)
                && [&all.through_adults, &all.through_children, &all.lower_limbs]
                    .into_iter()
                    .all(|table| rises(table.rows.iter().map(|row| row.up_to_mm)))
        })?;
        let crushing =
            read(Self::FILES[1], folder, |table: &CrushingTable| table.gaps_mm.len() == BodyPart::ALL.len())?;
        let curtain =
            read(Self::FILES[2], folder, |all: &CurtainTables| all.over.is_sound() && all.under_2024.is_sound())?;
        Ok(Self {
            reach: reach.0,
            crushing: crushing.0,
            curtain: curtain.0,
            editions: [reach.1, crushing.1, curtain.1],
        })
    }

    /// Of the standard that a check applies.
    pub fn edition(&self, setup: &Setup) -> &Edition {
        let [reach, crushing, curtain] = &self.editions;
        match setup {
            Setup::Reach(_) => reach,
            Setup::Crushing { .. } => crushing,
            Setup::Curtain(_) => curtain,
        }
    }
}

fn digest(text: &str) -> String {
    let mut values: serde_json::Value = serde_json::from_str(text).unwrap_or_default();
    values.sort_all_objects();
    FileId::of(values.to_string().as_bytes(), "").sha256().chars().take(32).collect()
}

fn read<T: DeserializeOwned>(
    (name, built_in): (&'static str, &str),
    folder: Option<&Path>,
    is_sound: impl Fn(&T) -> bool,
) -> Result<(T, Edition), BadTable> {
    fn in_range(value: &serde_json::Value) -> bool {
        match value {
            serde_json::Value::Array(values) => values.iter().all(in_range),
            serde_json::Value::Object(fields) => fields.values().all(in_range),
            other => other.as_f64().is_none_or(|number| (0.0..=1e4).contains(&number)),
        }
    }
    let path = folder.map(|folder| folder.join(name));
    let bad =
        |cause: String| BadTable { file: path.as_deref().unwrap_or(Path::new(name)).display().to_string(), cause };
    let text = match path.as_ref().map(std::fs::read_to_string) {
        Some(Ok(own)) => own,
        Some(Err(error)) if error.kind() != ErrorKind::NotFound => return Err(bad(error.to_string())),
        _ => built_in.into(),
    };
    // Some editors on Windows start a file with a byte-order mark.
    let text = text.trim_start_matches('\u{feff}');
    let tables: T = serde_json::from_str(text).map_err(|error| bad(error.to_string()))?;
    if !serde_json::from_str(text).is_ok_and(|value| in_range(&value)) {
        return Err(bad("every number must lie between 0 and 10000".into()));
    }
    if !is_sound(&tables) {
        return Err(bad("each table must be complete, and in rising order".into()));
    }
    let own = digest(text);
    Ok((tables, Edition { file: name, is_built_in: own == digest(built_in), digest: own }))
}

fn rises(values: impl Iterator<Item = f64>) -> bool {
    let values: Vec<f64> = values.collect();
    !values.is_empty() && values.is_sorted_by(|a, b| a < b)
}

impl Source {
    /// What a result that rests on it must say.
    pub fn caveat(&self) -> Option<Text> {
        let name = &self.name;
        match self.status {
            Status::Confirmed => None,
            Status::OneSource => Some(say!(
                "The values of “{name}” rest on one secondary source. Compare them with the standard.",
                "Die Werte aus „{name}“ beruhen auf einer einzigen Sekundärquelle. Mit der Norm vergleichen."
            )),
            Status::FromMemory => Some(say!(
                "No source confirms “{name}”. Compare it with the standard.",
                "„{name}“ ist durch keine Quelle bestätigt. Mit der Norm vergleichen."
            )),
        }
    }
}

impl OverTable {
    fn is_sound(&self) -> bool {
        rises(self.columns_mm.iter().copied())
            && rises(self.rows.iter().map(|row| row.hazard_mm))
            && self.rows.iter().all(|row| row.distances_mm.len() == self.columns_mm.len())
    }

    /// A structure between two columns takes the lower, and one below all of them the first.
    pub fn column(&self, structure_mm: f64) -> usize {
        self.columns_mm.iter().rposition(|&column| column <= structure_mm + NOISE_MM).unwrap_or(0)
    }

    /// A hazard between two rows must keep both, so a row holds for all heights strictly between its neighbours.
    pub fn heights_mm(&self, row: usize) -> [f64; 2] {
        let below = row.checked_sub(1).map_or(f64::MIN, |below| self.rows[below].hazard_mm + NOISE_MM);
        [below, self.rows.get(row + 1).map_or(f64::MAX, |above| above.hazard_mm - NOISE_MM)]
    }

    pub fn longest_mm(&self) -> f64 {
        self.rows.iter().flat_map(|row| &row.distances_mm).copied().fold(0.0, f64::max)
    }
}

impl OpeningTable {
    /// The row of an opening and its distance, or None outside the table.
    pub fn look_up(&self, shape: OpeningShape, size_mm: f64, length_mm: f64) -> Option<(usize, f64)> {
        let at = self.rows.iter().position(|row| size_mm <= row.up_to_mm + NOISE_MM)?;
        let row = &self.rows[at];
        let short = row.short_slot.as_ref().filter(|short| length_mm <= short.up_to_mm + NOISE_MM);
        let distance_mm = match shape {
            OpeningShape::Slot => short.map(|short| short.distance_mm).or(row.slot_mm)?,
            OpeningShape::Square => row.square_mm,
            OpeningShape::Round => row.round_mm,
        };
        Some((at, distance_mm))
    }

    /// Openings in the row are larger than this.
    pub fn above_mm(&self, row: usize) -> f64 {
        row.checked_sub(1).map_or(0.0, |before| self.rows[before].up_to_mm)
    }

    pub fn largest_mm(&self) -> f64 {
        self.above_mm(self.rows.len())
    }

    pub fn widest_slot_mm(&self) -> f64 {
        self.rows.iter().filter(|row| row.slot_mm.is_some()).map(|row| row.up_to_mm).fold(0.0, f64::max)
    }

    /// The longest distance that any opening up to this size needs.
    pub fn longest_mm(&self, size_mm: f64) -> f64 {
        let rows = self.rows.iter().enumerate().filter(|(at, _)| self.above_mm(*at) < size_mm);
        rows.map(|(_, row)| row.slot_mm.unwrap_or(0.0).max(row.square_mm).max(row.round_mm)).fold(0.0, f64::max)
    }

    /// No opening larger than this needs less than the distance, whatever its shape.
    pub fn largest_within_mm(&self, distance_mm: f64) -> f64 {
        self.above_mm(self.rows.iter().rposition(|row| row.round_mm < distance_mm).map_or(0, |row| row + 1))
    }
}
