//! The template `hazard`.

use hazmark_record::{Group, Hazard, Nature, Quantity};

use super::graph::{Node, same_class};
use super::properties::lines;
use super::reader::{Reader, set_classification, set_string, variant};
use super::writer::{IGNORE, Writer};
use super::{Class, DESCRIPTION, Error, ID, NAME, OURS, SEVERITY, STANDARD, UK_DEFENCE};
use crate::step::appendix::string;

/// The template itself does not mark the activity as a hazard.
const HAZARD: Class = Class(OURS, "Hazard");
const CODE: Class = Class(STANDARD, "Identification_code");
const CATEGORY: Class = Class(UK_DEFENCE, "Hazard_category");
const QUANTITY: Class = Class(UK_DEFENCE, "Quantity");
const GROUP: Class = Class(OURS, "ISO_12100_group");
const STOCHASTIC: Class = Class(OURS, "Stochastic");
const DISMISSED: Class = Class(OURS, "Does_not_apply");
const CONSEQUENCES: Class = Class(OURS, "Consequences");
const SOURCE: Class = Class(UK_DEFENCE, "Hazard_source");
const ROLES: [Class; 4] = [
    Class(UK_DEFENCE, "Hazard_defined_for"),
    Class(UK_DEFENCE, "Hazard_related_support_concept"),
    Class(UK_DEFENCE, "Hazard_related_support_solution"),
    SOURCE,
];
/// The heading under which a hazard keeps the identifier that another program gave it.
const THEIR_ID: &str = "Hazard ID";
const SEVERITIES: [&str; 6] = ["catastrophic", "critical", "marginal", "negligible", "minor", "major"];

pub fn write(writer: &mut Writer) {
    let mut incomplete = Vec::new();
    for hazard in writer.revision().hazards.iter() {
        let method = writer.add(format!("ACTIVITY_METHOD({IGNORE},{IGNORE},{IGNORE},{IGNORE})"));
        let activity = writer.add_as(format!("ACTIVITY_ACTUAL({IGNORE},{IGNORE},{IGNORE},{method})"), HAZARD);
        writer.register(activity, hazard, hazard.analysis);
        let code = hazard.columns.get(THEIR_ID).cloned().unwrap_or_else(|| hazard.label());
        writer.identify(activity, &code, CODE, &hazard.organisation);
        writer.identify(activity, writer.words(&hazard.name, hazard), NAME, &hazard.organisation);
        writer.describe(activity, writer.words(&hazard.origin, hazard), DESCRIPTION);
        writer.describe(activity, writer.words(&hazard.consequences, hazard), CONSEQUENCES);
        writer.classify_under(activity, &hazard.category, CATEGORY);
        writer.classify_under(activity, &hazard.severity, SEVERITY);
        writer.classify_under(activity, &hazard.group.map(|group| format!("{group:?}")).unwrap_or_default(), GROUP);
        if hazard.nature == Nature::Stochastic {
            writer.classify(activity, STOCHASTIC);
        }
        if let Some(reason) = &hazard.dismissed {
            writer.classify(activity, DISMISSED);
            writer.describe(activity, reason, DISMISSED);
        }
        let texts = [&hazard.defined_for, &hazard.support_concept, &hazard.support_solution, &hazard.source];
        for (role, text) in ROLES.into_iter().zip(texts).filter(|(_, text)| !text.is_empty()) {
            let item = writer.shared(if role.1 == SOURCE.1 {
                format!("INDEPENDENT_PROPERTY({IGNORE},{},$)", string(text))
            } else {
                format!("ACTIVITY_METHOD({},$,$,{IGNORE})", string(text))
            });
            writer.add_as(format!("APPLIED_ACTIVITY_ASSIGNMENT({activity},({item}),{IGNORE})"), role);
        }
        if let Some(Quantity { value, unit }) = &hazard.quantity {
            let property = writer.add_as(format!("ACTIVITY_PROPERTY({IGNORE},{IGNORE},{activity})"), QUANTITY);
            let unit = writer.unit(unit);
            let item = writer.measure(*value, unit);
            let representation = writer.numeric_representation(item);
            writer.add(format!("ACTIVITY_PROPERTY_REPRESENTATION($,{property},{representation},{IGNORE})"));
        }
        if texts.iter().any(|text| text.is_empty()) || hazard.severity.is_empty() {
            incomplete.push(hazard.label());
        }
    }
    if !incomplete.is_empty() && writer.publication.is_internal() {
        writer.publication.warn(format!(
            "the PLCS template asks for a severity, a source, what a hazard is defined for, a support concept and a \
             support solution. Some are missing from {}",
            incomplete.join(", ")
        ));
    }
}

fn assigned<'a>(activity: Node<'a>, role: Class) -> impl Iterator<Item = Node<'a>> {
    activity.users("APPLIED_ACTIVITY_ASSIGNMENT", 0).filter(move |one| one.is(role)).flat_map(|one| one.targets(1))
}

pub fn read(reader: &mut Reader) -> Result<(), Error> {
    for node in reader.graph.all("ACTIVITY_ACTUAL") {
        let has_role = ROLES.iter().any(|role| assigned(node, *role).next().is_some());
        if !has_role && !node.classes().any(|class| class.class_name().to_lowercase().contains("hazard")) {
            reader.note(node, "this activity is not marked as a hazard, and is left out");
            continue;
        }
        let (code, issuer) = (node.identifier(CODE).or(node.text(0)), node.issuer(CODE));
        let name = node.identifier(NAME).or(node.text(1));
        let (mut hazard, id) = reader.item::<Hazard>(node, &[code, issuer.as_deref(), name])?;
        let is_ours = node.identifier(ID).is_some();
        hazard.id = id;
        set_classification(&mut hazard.classification, node);
        let is_label =
            |code: &&str| is_ours && code.strip_prefix("H-").is_some_and(|number| number.parse::<u32>().is_ok());
        hazard.columns.extend(code.filter(|code| !is_label(code)).map(|code| (THEIR_ID.into(), code.into())));
        set_string(&mut hazard.organisation, issuer.as_deref());
        reader.set(&mut hazard.name, name.or(code.filter(|_| !is_ours)));
        reader.set(&mut hazard.origin, node.description(DESCRIPTION).or(node.text(2)));
        reader.set(&mut hazard.consequences, node.description(CONSEQUENCES));
        set_string(&mut hazard.category, node.kind_of(CATEGORY));
        set_string(&mut hazard.severity, node.kind_of(SEVERITY));
        hazard.group = variant(Group::ALL, node.kind_of(GROUP)).or(hazard.group);
        // Our own marks have no superset, and so cannot be mistaken for a user's category of the same name.
        let is_marked = |mark: Class| {
            node.classes().any(|class| class.class_name() == mark.1 && class.users("SUBSET", 3).next().is_none())
        };
        if is_marked(STOCHASTIC) {
            hazard.nature = Nature::Stochastic;
        }
        if is_marked(DISMISSED) {
            hazard.dismissed = Some(node.description(DISMISSED).unwrap_or_default().into());
        }
        if !is_ours {
            sort_classes(node, &mut hazard, reader);
        }
        let texts =
            [&mut hazard.defined_for, &mut hazard.support_concept, &mut hazard.support_solution, &mut hazard.source];
        for (role, text) in ROLES.into_iter().zip(texts) {
            set_string(text, lines(assigned(node, role).filter_map(Node::title)).as_deref());
        }
        if let Some(item) = node.property(QUANTITY).next() {
            let (value, unit) = item.measure()?;
            hazard.quantity = Some(Quantity { value, unit: unit.unit_name().into() });
        }
        hazard.analysis = reader.analysis_of(node).or(hazard.analysis);
        reader.items.push(hazard.into());
    }
    Ok(())
}

/// The template assigns category and severity alike, and leaves it to a library to say which class is which.
fn sort_classes(node: Node, hazard: &mut Hazard, reader: &mut Reader) {
    let loose = node.classes().filter(|class| class.users("SUBSET", 3).next().is_none()).map(Node::class_name);
    let is_severity = |name: &&str| {
        name.to_lowercase().contains("severity") || SEVERITIES.iter().any(|known| same_class(known, name))
    };
    let (severities, others): (Vec<_>, Vec<_>) =
        loose.filter(|name| !same_class(name, HAZARD.1)).partition(is_severity);
    if !severities.is_empty() {
        hazard.severity = severities.join(", ");
    }
    if !others.is_empty() {
        hazard.category = others.join(", ");
        if hazard.severity.is_empty() {
            reader.note(
                node,
                format_args!("no class is known as a severity, so \"{}\" is taken as the category", hazard.category),
            );
        }
    }
}
