//! The DEX "Fault states": failure modes and the elements that have them.

use hazmark_record::spatial::{Member, Target};
use hazmark_record::{Breakdown, FailureMode, Predictability};

use super::graph::Node;
use super::properties::lines;
use super::reader::{Reader, set_classification, set_string};
use super::writer::{IGNORE, Writer, optional};
use super::{Class, Error, OURS, STANDARD, consequences, states};
use crate::step::appendix::{Ref, string};
const MODE: Class = Class(STANDARD, "FailureMode");
const IDENTIFIER: Class = Class(STANDARD, "FailureModeIdentification");
const ELEMENT: Class = Class(STANDARD, "StateContext");
const CAUSE: Class = Class(STANDARD, "CauseEffect");
const DETECTION: Class = Class(STANDARD, "Detection_method");
const PREDICTABILITY: Class = Class(STANDARD, "Predictability");
const PF_INTERVAL: Class = Class(STANDARD, "P_F_interval");
const WEIBULL_BETA: Class = Class(STANDARD, "Weibull_beta_parameter");
pub const NOTE: Class = Class(STANDARD, "Note");
const PATH: Class = Class(OURS, "Occurrence_path");
const FAILURE_CLASS: Class = Class(OURS, "Failure_mode_class");
const TEXTS: [Class; 4] =
    [NOTE, Class(OURS, "Function"), Class(OURS, "Context"), Class(OURS, "Compensating_provisions")];
fn predictability_class(predictability: Predictability) -> Class {
    Class(STANDARD, if predictability == Predictability::Predictable { "Predictable" } else { "Unpredictable" })
}

pub fn assign(writer: &mut Writer, state: Ref, to: Ref, class: Class) -> Ref {
    let role = writer.shared(format!("STATE_DEFINITION_ROLE({IGNORE},$)"));
    writer.add_as(format!("APPLIED_STATE_DEFINITION_ASSIGNMENT({state},{to},{role})"), class)
}

pub fn write(writer: &mut Writer) {
    let revision = writer.revision();
    if !revision.failure_modes.is_empty() {
        let result = writer.element("PART", writer.publication.text(&revision.product.name, "the product"));
        writer.classify(result, Class(STANDARD, "Fault_state_analysis_result"));
        let individual = writer.add(format!("PRODUCT_AS_INDIVIDUAL({IGNORE},{IGNORE},$)"));
        writer.add(format!("PRODUCT_DESIGN_TO_INDIVIDUAL({result},{individual})"));
        writer
            .add_as(format!("PRODUCT_AS_REALIZED('{}',$,{individual})", revision.number), Class(STANDARD, "Revision"));
    }
    for mode in revision.failure_modes.iter() {
        let (name, description) = (writer.words(&mode.name, mode), writer.words(&mode.description, mode));
        let description = optional(if description.is_empty() { name } else { description });
        let state = writer.add_as(format!("STATE_DEFINITION({},{description})", string(name)), MODE);
        writer.register(state, mode, mode.analysis);
        writer.identify(state, &mode.identifier, IDENTIFIER, "");
        writer.classify_under(state, &mode.class, FAILURE_CLASS);
        for (class, text) in TEXTS.into_iter().zip([&mode.notes, &mode.function, &mode.context, &mode.provisions]) {
            writer.text_property(state, class, writer.words(text, mode));
        }
        if !mode.detection.is_empty() {
            let method =
                writer.shared(format!("ACTIVITY_METHOD({},$,$,{IGNORE})", string(writer.words(&mode.detection, mode))));
            assign(writer, state, method, DETECTION);
        }
        write_element(writer, mode, state);
        consequences::write(writer, mode, state);
        mode.states.iter().for_each(|range| states::write(writer, state, range));
    }
}

fn write_element<'a>(writer: &mut Writer<'a>, mode: &'a FailureMode, state: Ref) {
    let keyword = if mode.breakdown == Breakdown::Physical { "PHYSICAL_ELEMENT" } else { "FUNCTIONAL_ELEMENT" };
    let name = writer.words(&mode.element, mode);
    let paths: Vec<_> = mode.parts.iter().filter(|part| part.target == Target::Part).map(|part| &part.path).collect();
    // The modes of one element share it.
    let key = hazmark_record::Id::named(&format!("{keyword} {name:?} {paths:?}"));
    let element = writer.items.get(&key).copied().unwrap_or_else(|| {
        let element = writer.element(keyword, name);
        paths.iter().for_each(|path| writer.identify(element, path, PATH, ""));
        element
    });
    writer.items.insert(key, element);
    let context = assign(writer, state, element, ELEMENT);
    if !mode.causes.is_empty() {
        let method = writer.shared(format!("ACTIVITY_METHOD({IGNORE},$,$,{IGNORE})"));
        let cause =
            writer.add(format!("ACTIVITY({IGNORE},{IGNORE},{},{method})", string(writer.words(&mode.causes, mode))));
        writer.add_as(format!("APPLIED_ACTIVITY_ASSIGNMENT({cause},({context}),{IGNORE})"), CAUSE);
    }
    mode.predictability.into_iter().for_each(|known| writer.classify(context, predictability_class(known)));
    for (value, class, name) in [(mode.pf_interval_h, PF_INTERVAL, "hour"), (mode.weibull_beta, WEIBULL_BETA, "ratio")]
    {
        if let Some(value) = value {
            let unit = writer.add_as(format!("UNIT('{name}',.F.)"), class);
            writer.number_property(context, PREDICTABILITY, value, unit);
        }
    }
}

pub fn assignments<'a>(state: Node<'a>, class: Class) -> impl Iterator<Item = Node<'a>> {
    state.users("APPLIED_STATE_DEFINITION_ASSIGNMENT", 0).filter(move |assignment| assignment.is(class))
}

/// The names of what a state is assigned to, each once.
pub fn assigned_names(state: Node, class: Class) -> Option<String> {
    // A version or a definition has the name of its product.
    let product = |mut node: Node<'_>| {
        for (suffix, place) in [("_DEFINITION", 5), ("_VERSION", 2)] {
            node = node.target(place).filter(|_| node.keyword().ends_with(suffix)).unwrap_or(node);
        }
        node.title()
            .filter(|title| node.identifier(PATH) != Some(title) || node.identifications().any(|one| !one.is(PATH)))
            .map(String::from)
    };
    let mut names: Vec<_> = assignments(state, class).filter_map(|assignment| product(assignment.target(1)?)).collect();
    names.dedup();
    lines(names.iter().map(String::as_str))
}

pub fn read(reader: &mut Reader, has_part: &dyn Fn(&str) -> bool) -> Result<(), Error> {
    for node in reader.graph.all("STATE_DEFINITION") {
        if !node.is(MODE) {
            if node.users("STATE_DEFINITION_RELATIONSHIP", 3).all(|link| link.targets(2).all(|cause| !cause.is(MODE))) {
                reader.note(node, "this state is neither a failure mode nor the consequence of one, and is left out");
            }
            continue;
        }
        let (name, element) = (node.text(0).or(node.text(1)), assigned_names(node, ELEMENT));
        let (mut mode, id) =
            reader.item::<FailureMode>(node, &[node.identifier(IDENTIFIER), name, element.as_deref()])?;
        mode.id = id;
        set_classification(&mut mode.classification, node);
        reader.set(&mut mode.name, name);
        reader.set(&mut mode.description, node.text(1).filter(|text| Some(*text) != name));
        reader.set(&mut mode.element, element.as_deref());
        reader.set(&mut mode.detection, assigned_names(node, DETECTION).as_deref());
        set_string(&mut mode.identifier, node.identifier(IDENTIFIER));
        let is_theirs = node.identifier(super::ID).is_none();
        let other =
            node.classes().map(Node::class_name).find(|class| is_theirs && !super::graph::same_class(class, MODE.1));
        set_string(&mut mode.class, node.kind_of(FAILURE_CLASS).or(other));
        for (class, text) in
            TEXTS.into_iter().zip([&mut mode.notes, &mut mode.function, &mut mode.context, &mut mode.provisions])
        {
            reader.set(text, node.text_property(class).as_deref());
        }
        mode.analysis = reader.analysis_of(node).or(mode.analysis);
        read_element(reader, node, &mut mode, has_part)?;
        consequences::read(reader, node, &mut mode)?;
        mode.states = Some(states::read(reader, node)?).filter(|ranges| !ranges.is_empty()).unwrap_or(mode.states);
        reader.items.push(mode.into());
    }
    Ok(())
}

fn read_element(
    reader: &mut Reader,
    node: Node,
    mode: &mut FailureMode,
    has_part: &dyn Fn(&str) -> bool,
) -> Result<(), Error> {
    let mut causes = Vec::new();
    for context in assignments(node, ELEMENT) {
        let Some(element) = context.target(1) else { continue };
        if element.keyword().starts_with("FUNCTIONAL") {
            mode.breakdown = Breakdown::Functional;
        }
        for path in element.identifications().filter(|one| one.is(PATH)).filter_map(|one| one.text(0)) {
            let part = Member { path: path.into(), target: Target::Part };
            if !has_part(path) {
                reader.note(
                    element,
                    format_args!("the model has no part \"{path}\", so the element is kept by name only"),
                );
            } else if !mode.parts.contains(&part) {
                mode.parts.push(part);
            }
        }
        let activities =
            context.users("APPLIED_ACTIVITY_ASSIGNMENT", 1).filter(|one| one.is(CAUSE)).filter_map(|one| one.target(0));
        causes.extend(
            activities
                .filter_map(|one| one.text(2).or(one.title()).or_else(|| Some(one.classes().next()?.class_name()))),
        );
        let stated = Predictability::ALL.iter().find(|known| context.is(predictability_class(**known)));
        mode.predictability = stated.copied().or(mode.predictability);
        for item in context.property(PREDICTABILITY) {
            match item.measure()? {
                (value, unit) if unit.is(WEIBULL_BETA) => mode.weibull_beta = Some(value),
                (value, unit)
                    if unit.is(PF_INTERVAL) && ["hour", "hours", "h"].contains(&&*unit.unit_name().to_lowercase()) =>
                {
                    mode.pf_interval_h = Some(value);
                }
                _ => reader.note(
                    item,
                    "this predictability is neither a Weibull beta nor a P-F interval in hours, and is left out",
                ),
            }
        }
    }
    reader.set(&mut mode.causes, lines(causes.into_iter()).as_deref());
    Ok(())
}
