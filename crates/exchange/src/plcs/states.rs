//! The ranges of a property in which an element is acceptable, degraded or at fault.

use hazmark_record::{Health, StateRange};

use super::graph::Node;
use super::reader::Reader;
use super::writer::{IGNORE, Writer, optional};
use super::{Class, Error, STANDARD};
use crate::step::appendix::{Ref, real, string};

fn class(state: Health) -> Class {
    match state {
        Health::Acceptable => Class(STANDARD, "Acceptable_state_definition"),
        Health::Degraded => Class(STANDARD, "Degraded_state_definition"),
        Health::Fault => Class(STANDARD, "Fault_state_definition"),
    }
}

pub fn write(writer: &mut Writer, mode: Ref, range: &StateRange) {
    let condition = writer.add(format!("CONDITION({IGNORE},$)"));
    writer.add_as(format!("CONDITION_ASSIGNMENT({condition},{mode})"), class(range.state));
    // Without a limit there is no value that could carry the unit.
    let unit = optional(if range.from.or(range.to).is_none() { &range.unit } else { "" });
    let property = writer.add(format!("ASSIGNED_PROPERTY($,{},{unit},{mode})", string(&range.property)));
    writer.add(format!("CONDITION_PARAMETER({IGNORE},$,{condition},{property})"));
    let unit = writer.unit(&range.unit);
    let item = match (range.from, range.to) {
        (None, None) => return,
        (Some(from), Some(to)) => {
            format!("VALUE_RANGE({IGNORE},{},{})", writer.measure(from, unit), writer.measure(to, unit))
        }
        (Some(limit), None) | (None, Some(limit)) => {
            let limit = writer.add(format!("VALUE_WITH_UNIT({unit},ANY_NUMBER_VALUE({}))", real(limit)));
            format!("VALUE_LIMIT({IGNORE},.{}.,{limit})", if range.from.is_some() { "MINIMUM" } else { "MAXIMUM" })
        }
    };
    let item = writer.add(item);
    let representation = writer.numeric_representation(item);
    writer.add(format!("PROPERTY_REPRESENTATION($,{property},{representation},$)"));
}

pub fn read(reader: &mut Reader, mode: Node) -> Result<Vec<StateRange>, Error> {
    let mut ranges = Vec::new();
    for assignment in mode.users("CONDITION_ASSIGNMENT", 1) {
        let state = Health::ALL.iter().find(|state| assignment.is(class(**state)));
        let parameters =
            assignment.target(0).into_iter().flat_map(|condition| condition.users("CONDITION_PARAMETER", 2));
        let property = |target: Node<'_>| {
            if target.keyword() == "PROPERTY_REPRESENTATION" {
                target.target(1).map(|one| one.id)
            } else {
                Some(target.id)
            }
        };
        let properties: Vec<_> =
            parameters.filter_map(|parameter| reader.graph.node(property(parameter.target(3)?)?)).collect();
        let range = match (state, &properties[..]) {
            (Some(state), [property]) if property.keyword() == "ASSIGNED_PROPERTY" => range(*state, *property)?,
            _ => None,
        };
        match range {
            Some(range) => ranges.push(range),
            None => {
                reader.note(assignment, "this condition is not a state with one range of one property, and is left out")
            }
        }
    }
    Ok(ranges)
}

fn range(state: Health, property: Node) -> Result<Option<StateRange>, Error> {
    let name = property.text(1).or_else(|| Some(property.classes().next()?.class_name()));
    let mut range = StateRange { state, property: name.unwrap_or_default().into(), ..StateRange::default() };
    let mut units = Vec::new();
    for item in property.values() {
        let limits = match (item.keyword(), item.bare(1).to_uppercase().as_str()) {
            ("VALUE_RANGE", _) => [item.target(1), item.target(2)],
            ("VALUE_LIMIT", ".MINIMUM.") => [item.target(2), None],
            ("VALUE_LIMIT", ".MAXIMUM.") => [None, item.target(2)],
            _ => return Ok(None),
        };
        for (limit, end) in limits.into_iter().zip([&mut range.from, &mut range.to]) {
            if let Some((value, unit)) = limit.map(Node::measure).transpose()? {
                *end = Some(value);
                units.push(unit.unit_name());
            }
        }
    }
    units.dedup();
    range.unit = units.first().copied().or(property.text(2)).unwrap_or_default().into();
    Ok((units.len() <= 1).then_some(range))
}
