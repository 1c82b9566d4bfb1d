//! What reading any item needs: its id, its texts, and a place for what the user should be told.

use std::collections::{BTreeMap, BTreeSet};

use hazmark_record::{Classification, Id, Item, Kind, Project, Stored, Text};

use super::graph::{Graph, Node};
use super::{Class, Error, ID, INTERNAL, Imported, OWNER, RESULT_OF};

/// The entities that say something which is read, or that only hold such entities together.
const UNDERSTOOD: &str = "ACTIVITY ACTIVITY_ACTUAL ACTIVITY_METHOD ACTIVITY_PROPERTY ACTIVITY_PROPERTY_REPRESENTATION \
    APPLIED_ACTIVITY_ASSIGNMENT APPLIED_STATE_DEFINITION_ASSIGNMENT ASSIGNED_PROPERTY CALENDAR_DATE CLASS \
    CLASSIFICATION_ASSIGNMENT CONDITION CONDITION_ASSIGNMENT CONDITION_PARAMETER DATED_EFFECTIVITY \
    DATE_OR_DATE_TIME_ASSIGNMENT DATE_TIME DIGITAL_DOCUMENT_DEFINITION DOCUMENT DOCUMENT_ASSIGNMENT DOCUMENT_VERSION \
    EFFECTIVITY_ASSIGNMENT EXTERNAL_CLASS EXTERNAL_CLASS_LIBRARY FUNCTIONAL_ELEMENT IDENTIFICATION_ASSIGNMENT \
    INDEPENDENT_PROPERTY LOCAL_TIME NUMERICAL_ITEM_WITH_UNIT NUMERICAL_REPRESENTATION_CONTEXT ORGANIZATION \
    ORGANIZATION_OR_PERSON_IN_ORGANIZATION_ASSIGNMENT PART PERSON PERSON_IN_ORGANIZATION PHYSICAL_ELEMENT \
    PRODUCT_AS_INDIVIDUAL PRODUCT_AS_REALIZED PRODUCT_CATEGORY PRODUCT_CATEGORY_ASSIGNMENT PRODUCT_DESIGN_TO_INDIVIDUAL \
    PRODUCT_GROUP PRODUCT_GROUP_MEMBERSHIP PROPERTY_REPRESENTATION PROPERTY_VALUE_REPRESENTATION REPRESENTATION \
    REPRESENTATION_CONTEXT STATE_DEFINITION STATE_DEFINITION_RELATIONSHIP STATE_DEFINITION_ROLE \
    STRING_REPRESENTATION_ITEM SUBSET SYSTEM_ELEMENT TASK_METHOD TIME_OFFSET UNIT VALUE_LIMIT VALUE_RANGE \
    VALUE_WITH_UNIT VIEW_DEFINITION_CONTEXT";

pub struct Reader<'a> {
    pub graph: &'a Graph,
    pub project: &'a Project,
    language: &'a str,
    ids: BTreeMap<hazmark_step::Id, (Kind, Id)>,
    /// How many items have had each set of words.
    repeats: BTreeMap<String, usize>,
    taken: BTreeSet<Id>,
    pub items: Vec<Item>,
    notes: Vec<String>,
}

impl<'a> Reader<'a> {
    pub fn new(graph: &'a Graph, project: &'a Project, language: &'a str) -> Self {
        let (ids, repeats, taken, items, notes) = Default::default();
        Self { graph, project, language, ids, repeats, taken, items, notes }
    }

    pub fn note(&mut self, node: Node, text: impl std::fmt::Display) {
        self.notes.push(format!("#{}: {text}", node.id));
    }

    /// The project's item that the entity stands for, or else a blank one, and its id. `words` tell an entity from
    /// another program again when the same file comes a second time.
    pub fn item<T: Stored + Default>(&mut self, node: Node, words: &[Option<&str>]) -> Result<(T, Id), Error> {
        let kind = T::default().head().kind;
        let id = node.identifier(ID).map(Id::named).unwrap_or_else(|| {
            let key = format!("{} plcs {} {words:?}", self.project.id(), kind.prefix());
            let count = self.repeats.entry(key.clone()).or_default();
            *count += 1;
            Id::named(&format!("{key} {count}"))
        });
        if !self.taken.insert(id) {
            return Err(Error::Entity(node.id, "has the Hazmark id of an earlier item".into()));
        }
        self.ids.insert(node.id, (kind, id));
        Ok((self.project.current().table::<T>().get(id).cloned().unwrap_or_default(), id))
    }

    pub fn id_of(&self, node: Node, kind: Kind) -> Option<Id> {
        self.ids.get(&node.id).filter(|known| known.0 == kind).map(|known| known.1)
    }

    /// An export shows another language where a text lacks its own, which must not come back as a translation.
    pub fn set(&self, text: &mut Text, read: Option<&str>) {
        if let Some(read) = read.filter(|read| *read != text.show(self.language)) {
            text.set(self.language, read);
        }
    }

    pub fn analysis_of(&self, node: Node) -> Option<Id> {
        let assignments =
            node.users("DOCUMENT_ASSIGNMENT", 1).filter(|one| one.is(RESULT_OF) || one.classes().next().is_none());
        assignments.filter_map(|assignment| self.id_of(assignment.target(0)?, Kind::Analysis)).next()
    }

    pub fn finish(mut self) -> Result<Imported, Error> {
        if self.items.is_empty() {
            return Err(Error::Nothing);
        }
        let understood: BTreeSet<_> = UNDERSTOOD.split(' ').collect();
        let mut unread = BTreeMap::<_, usize>::new();
        for node in self.graph.nodes().filter(|node| !understood.contains(node.keyword())) {
            *unread.entry(if node.keyword().is_empty() { "complex entities" } else { node.keyword() }).or_default() +=
                1;
        }
        if !unread.is_empty() {
            let list: Vec<_> = unread.iter().map(|(keyword, count)| format!("{keyword} ({count})")).collect();
            self.notes.push(format!("not mapped, and left out: {}", list.join(", ")));
        }
        Ok(Imported { items: self.items, notes: self.notes })
    }
}

pub fn set_string(field: &mut String, read: Option<&str>) {
    if let Some(read) = read {
        *field = read.into();
    }
}

pub fn set_classification(field: &mut Classification, node: Node) {
    if node.is(INTERNAL) {
        *field = Classification::Internal;
    }
}

/// The name of a variant in a file: `Mechanical`, `NextHigher`.
pub fn variant<T: Copy + std::fmt::Debug>(all: &[T], name: Option<&str>) -> Option<T> {
    all.iter().copied().find(|one| name.is_some_and(|name| super::graph::same_class(&format!("{one:?}"), name)))
}

impl<'a> Node<'a> {
    pub fn description(self, class: Class) -> Option<&'a str> {
        self.users("DOCUMENT_ASSIGNMENT", 1).filter(|one| one.is(class)).find_map(|one| one.target(0)?.text(2))
    }

    /// The organisation or person that is assigned to it in this role.
    pub fn party(self, class: Class) -> Option<String> {
        let mut assignments = self.users("ORGANIZATION_OR_PERSON_IN_ORGANIZATION_ASSIGNMENT", 2);
        let party = assignments.find(|assignment| assignment.is(class))?.target(0)?;
        let Some(person) = party.target(0) else { return party.title().map(Into::into) };
        let name = [person.text(1), person.text(0)].into_iter().flatten().collect::<Vec<_>>().join(" ");
        Some(party.target(1).and_then(Node::title).map_or(name.clone(), |employer| format!("{name}, {employer}")))
    }

    /// Who issued its identifier of this class.
    pub fn issuer(self, class: Class) -> Option<String> {
        self.identification(class)?.party(OWNER)
    }
}
