use super::deeper;
use crate::Id;
use crate::error::{Fault, Read};
use crate::part21::{Entity, Kind, Store};

/// What one of the file's units is in ours.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Units {
    pub mm: f64,
    pub rad: f64,
}

impl Units {
    pub const OURS: Self = Self { mm: 1.0, rad: 1.0 };

    /// `None` where the context names no unit of length.
    pub fn of_context(store: &Store, context: Id) -> Read<Option<Self>> {
        let Some(mut assigned) = store.get(context)?.part(Kind::GlobalUnitAssignedContext) else { return Ok(None) };
        let (mut mm, mut rad) = (None, 1.0);
        for id in assigned.ids()? {
            let unit = store.get(id)?;
            if unit.part(Kind::LengthUnit).is_some() {
                mm = Some(in_si(store, unit, 0)? * 1000.0);
            } else if unit.part(Kind::PlaneAngleUnit).is_some() {
                rad = in_si(store, unit, 0)?;
            }
        }
        Ok(mm.map(|mm| Self { mm, rad }))
    }
}

fn in_si(store: &Store, unit: Entity, depth: usize) -> Read<f64> {
    if let Some(mut si) = unit.part(Kind::SiUnit) {
        // Only an unset prefix means none. A garbled one must not make metres of millimetres.
        let unset = si.is_unset();
        return match si.word()?.to_ascii_uppercase().as_slice() {
            b"" if unset => Ok(1.0),
            b"KILO" => Ok(1e3),
            b"HECTO" => Ok(1e2),
            b"DECA" => Ok(1e1),
            b"DECI" => Ok(1e-1),
            b"CENTI" => Ok(1e-2),
            b"MILLI" => Ok(1e-3),
            b"MICRO" => Ok(1e-6),
            b"NANO" => Ok(1e-9),
            _ => Err(Fault::new(unit.id, "is a unit with an unknown prefix")),
        };
    }
    let mut converted =
        unit.part(Kind::ConversionBasedUnit).ok_or_else(|| Fault::new(unit.id, "is an unknown unit"))?;
    let mut measure = store.get(converted.skip(1)?.id()?)?.attributes_as(Kind::MeasureWithUnit)?;
    let factor = measure.real()? * in_si(store, store.get(measure.id()?)?, deeper(unit.id, depth)?)?;
    if (1e-12..1e6).contains(&factor) { Ok(factor) } else { Err(Fault::new(unit.id, "is a unit of impossible size")) }
}
