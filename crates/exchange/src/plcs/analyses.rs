//! The template `safety_analysis`.

use hazmark_record::Analysis;
use jiff::civil::Date;

use super::graph::Node;
use super::reader::{Reader, set_classification, set_string};
use super::writer::{IGNORE, Writer};
use super::{Class, DESCRIPTION, Error, ID, NAME, OURS, STANDARD, UK_DEFENCE};
use crate::step::appendix::Ref;

const IDENTIFIER: Class = Class(UK_DEFENCE, "Safety_analysis_identifier");
const VERSION: Class = Class(STANDARD, "Version_identification_code");
const CONDUCTED_BY: Class = Class(UK_DEFENCE, "Conducted_by");
const CONDUCTED_ON: Class = Class(UK_DEFENCE, "Date_created");
const COVERS: Class = Class(UK_DEFENCE, "Related_PSE_constituent");
const VALID: Class = Class(STANDARD, "Results_valid_period");
/// A `Dated_effectivity` cannot do without its start.
const VALID_UNTIL: Class = Class(OURS, "Results_valid_until");
/// The template needs an identifier, so an analysis without one goes by its label.
const LABEL: Class = Class(OURS, "Hazmark_label");

fn date_time(writer: &mut Writer, day: Date) -> Ref {
    let zone = writer.shared("TIME_OFFSET(0,$,.EXACT.)".into());
    let time = writer.shared(format!("LOCAL_TIME(0,$,$,{zone})"));
    let day = writer.shared(format!("CALENDAR_DATE({},{},{})", day.year(), day.month(), day.day()));
    writer.shared(format!("DATE_TIME({day},{time})"))
}

fn assign_date(writer: &mut Writer, item: Ref, day: Option<Date>, class: Class) {
    if let Some(day) = day {
        let day = date_time(writer, day);
        writer.add_as(format!("DATE_OR_DATE_TIME_ASSIGNMENT({day},{IGNORE},({item}))"), class);
    }
}

pub fn write(writer: &mut Writer) {
    for analysis in writer.revision().analyses.iter() {
        let document = writer.add(format!("DOCUMENT({IGNORE},{IGNORE},{IGNORE})"));
        writer.register(document, analysis, None);
        if analysis.identifier.is_empty() {
            writer.identify(document, &analysis.label(), IDENTIFIER, &analysis.organisation);
            writer.identify(document, &analysis.label(), LABEL, "");
        }
        writer.identify(document, &analysis.identifier, IDENTIFIER, &analysis.organisation);
        writer.identify(document, writer.words(&analysis.name, analysis), NAME, &analysis.organisation);
        let version = writer.add(format!("DOCUMENT_VERSION({IGNORE},{IGNORE},{document})"));
        writer.identify(version, &analysis.version, VERSION, "");
        let context = writer.once(format!("VIEW_DEFINITION_CONTEXT({IGNORE},{IGNORE},$)"), |writer, new| {
            writer.classify(new, Class(UK_DEFENCE, "Through_life_support_standard"));
            writer.classify(new, Class(STANDARD, "Support_stage"));
        });
        writer.add(format!("DIGITAL_DOCUMENT_DEFINITION({IGNORE},{IGNORE},$,{context},(),{version},())"));
        writer.assign_organisation(document, &analysis.conducted_by, CONDUCTED_BY);
        assign_date(writer, document, analysis.conducted_on, CONDUCTED_ON);
        writer.describe(document, writer.words(&analysis.description, analysis), DESCRIPTION);
        if !analysis.covers.is_empty() {
            let member = writer.element("SYSTEM_ELEMENT", writer.words(&analysis.covers, analysis));
            let group = writer.shared(format!("PRODUCT_GROUP({IGNORE},$,{IGNORE},$,$)"));
            let membership = writer.add(format!("PRODUCT_GROUP_MEMBERSHIP({member},{group})"));
            writer.add_as(format!("DOCUMENT_ASSIGNMENT({document},{membership},{IGNORE})"), COVERS);
        }
        let Some(from) = analysis.valid_from else {
            assign_date(writer, document, analysis.valid_until, VALID_UNTIL);
            continue;
        };
        let from = date_time(writer, from);
        let until = analysis.valid_until.map_or("$".into(), |day| date_time(writer, day).to_string());
        let period = writer.add(format!("DATED_EFFECTIVITY({IGNORE},{IGNORE},{IGNORE},{from},{until})"));
        writer.add_as(format!("EFFECTIVITY_ASSIGNMENT({period},{IGNORE},({document}))"), VALID);
    }
}

/// The day of a `Date_time` or `Calendar_date`.
fn day(node: Option<Node>) -> Result<Option<Date>, Error> {
    let Some(node) = node.map(|node| node.target(0).unwrap_or(node)) else { return Ok(None) };
    let day = Date::new(node.number(0)? as i16, node.number(1)? as i8, node.number(2)? as i8);
    day.map(Some).map_err(|_| Error::Entity(node.id, "is no day of the calendar".into()))
}

pub fn read(reader: &mut Reader) -> Result<(), Error> {
    for node in reader.graph.all("DOCUMENT").filter(|node| node.identification(IDENTIFIER).is_some()) {
        let (identifier, issuer) = (node.identifier(IDENTIFIER), node.issuer(IDENTIFIER));
        let (mut analysis, id) = reader.item::<Analysis>(node, &[identifier, issuer.as_deref()])?;
        analysis.id = id;
        set_classification(&mut analysis.classification, node);
        set_string(&mut analysis.identifier, identifier.filter(|_| identifier != node.identifier(LABEL)));
        set_string(&mut analysis.organisation, issuer.as_deref());
        let stand_in = identifier.filter(|_| node.identifier(ID).is_none());
        reader.set(&mut analysis.name, node.identifier(NAME).or(node.text(1)).or(stand_in));
        reader.set(&mut analysis.description, node.description(DESCRIPTION).or(node.text(2)));
        let versions: Vec<_> =
            node.users("DOCUMENT_VERSION", 2).filter_map(|one| one.identifier(VERSION).or(one.text(0))).collect();
        set_string(&mut analysis.version, versions.last().copied());
        if versions.len() > 1 {
            reader.note(node, format_args!("of the versions {}, only the last is taken", versions.join(", ")));
        }
        set_string(&mut analysis.conducted_by, node.party(CONDUCTED_BY).as_deref());
        let dated = |class| {
            day(node.users("DATE_OR_DATE_TIME_ASSIGNMENT", 2).find(|one| one.is(class)).and_then(|one| one.target(0)))
        };
        analysis.conducted_on = dated(CONDUCTED_ON)?.or(analysis.conducted_on);
        let covered = node.users("DOCUMENT_ASSIGNMENT", 0).find(|assignment| assignment.is(COVERS));
        reader.set(&mut analysis.covers, covered.and_then(|assignment| assignment.target(1)?.target(0)?.title()));
        let period = node.users("EFFECTIVITY_ASSIGNMENT", 2).find(|one| one.is(VALID)).and_then(|one| one.target(0));
        let bound =
            |place| day(period.and_then(|period| period.target(place)).filter(|bound| bound.keyword() != "EVENT"));
        analysis.valid_from = bound(3)?.or(analysis.valid_from);
        analysis.valid_until = bound(4)?.or(dated(VALID_UNTIL)?).or(analysis.valid_until);
        reader.items.push(analysis.into());
    }
    Ok(())
}
