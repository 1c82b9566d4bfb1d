//! Writes entities, and the small templates that all items share. Attributes are in the order of the ARM schema.

use std::collections::BTreeMap;

use hazmark_figure::Publication;
use hazmark_record::{AnyItem, Classification, Id, PsiRevision, Text};

use super::{Class, ID, INTERNAL, OURS, OWNER, RESULT_OF, STANDARD};
use crate::step::appendix::{Ref, string};

/// What the templates put where a classification or identification says it better.
pub const IGNORE: &str = "'/IGNORE'";

pub struct Writer<'a> {
    pub publication: &'a Publication,
    text: String,
    last: u32,
    shared: BTreeMap<String, Ref>,
    /// The entity of each item that has been written.
    pub items: BTreeMap<Id, Ref>,
}

impl<'a> Writer<'a> {
    pub fn new(publication: &'a Publication) -> Self {
        Self { publication, text: String::new(), last: 0, shared: BTreeMap::new(), items: BTreeMap::new() }
    }

    pub fn revision(&self) -> &'a PsiRevision {
        self.publication.published().revision()
    }

    pub fn words(&self, text: &'a Text, owner: &dyn AnyItem) -> &'a str {
        self.publication.text(text, &owner.head().label())
    }

    pub fn add(&mut self, entity: String) -> Ref {
        self.last += 1;
        self.text += &format!("#{}={entity};\n", self.last);
        self.last.into()
    }

    /// Writes it only once, and then calls `describe`.
    pub fn once(&mut self, entity: String, describe: impl FnOnce(&mut Self, Ref)) -> Ref {
        if let Some(known) = self.shared.get(&entity) {
            return *known;
        }
        let new = self.add(entity.clone());
        self.shared.insert(entity, new);
        describe(self, new);
        new
    }

    pub fn shared(&mut self, entity: String) -> Ref {
        self.once(entity, |_, _| {})
    }

    fn class(&mut self, library: &str, name: &str, description: &str) -> Ref {
        let library = self.shared(format!("EXTERNAL_CLASS_LIBRARY('{library}',$)"));
        self.shared(format!("EXTERNAL_CLASS('/NULL',{},'{description}',{library})", string(name)))
    }

    pub fn classify(&mut self, item: Ref, Class(library, name): Class) {
        let class = self.class(library, name, "/IGNORE");
        self.add(format!("CLASSIFICATION_ASSIGNMENT({class},({item}),{IGNORE})"));
    }

    pub fn add_as(&mut self, entity: String, class: Class) -> Ref {
        let new = self.add(entity);
        self.classify(new, class);
        new
    }

    /// By a subclass of `superset` that no published library has. An empty name gives nothing.
    pub fn classify_under(&mut self, item: Ref, name: &str, superset: Class) {
        if !name.is_empty() {
            let (class, superset) = (self.class(OURS, name, superset.1), self.class(superset.0, superset.1, "/IGNORE"));
            self.shared(format!("SUBSET({IGNORE},{IGNORE},$,{class},{superset})"));
            self.add(format!("CLASSIFICATION_ASSIGNMENT({class},({item}),{IGNORE})"));
        }
    }

    /// An empty identifier or organisation gives nothing.
    pub fn identify(&mut self, item: Ref, identifier: &str, class: Class, organisation: &str) {
        if !identifier.is_empty() {
            let assignment =
                self.add_as(format!("IDENTIFICATION_ASSIGNMENT({},{IGNORE},$,({item}))", string(identifier)), class);
            self.assign_organisation(assignment, organisation, OWNER);
        }
    }

    pub fn assign_organisation(&mut self, item: Ref, name: &str, class: Class) {
        if !name.is_empty() {
            let organisation = self.once(format!("ORGANIZATION({IGNORE},{})", string(name)), |writer, new| {
                writer.identify(new, name, Class(STANDARD, "Organization_name"), "");
            });
            self.add_as(
                format!("ORGANIZATION_OR_PERSON_IN_ORGANIZATION_ASSIGNMENT({organisation},{IGNORE},({item}))"),
                class,
            );
        }
    }

    /// An empty text gives nothing.
    pub fn describe(&mut self, item: Ref, text: &str, class: Class) {
        if !text.is_empty() {
            let descriptor = self.add(format!("DOCUMENT({IGNORE},{IGNORE},{})", string(text)));
            self.add_as(format!("DOCUMENT_ASSIGNMENT({descriptor},{item},{IGNORE})"), class);
        }
    }

    /// Writes what every item has, by which it is known again.
    pub fn register(&mut self, entity: Ref, item: &dyn AnyItem, analysis: Option<Id>) {
        let head = item.head();
        self.items.insert(head.id, entity);
        self.identify(entity, &head.id.to_string(), ID, "");
        if head.classification == Classification::Internal {
            self.classify(entity, INTERNAL);
        }
        if let Some(analysis) = analysis.and_then(|id| self.items.get(&id)) {
            self.add_as(format!("DOCUMENT_ASSIGNMENT({analysis},{entity},{IGNORE})"), RESULT_OF);
        }
    }

    /// A product, a part or an element of a breakdown, which is known by its name.
    pub fn element(&mut self, keyword: &str, name: &str) -> Ref {
        let element = self.add(format!("{keyword}({IGNORE},{IGNORE},$)"));
        self.identify(element, name, Class(STANDARD, "Name_identification"), "");
        if keyword == "PART" {
            let category = self.shared("PRODUCT_CATEGORY($,'part',$)".into());
            self.add(format!("PRODUCT_CATEGORY_ASSIGNMENT({category},({element}))"));
        }
        element
    }

    pub fn finish(self) -> String {
        self.text
    }
}

/// `$` for an empty text.
pub fn optional(text: &str) -> String {
    if text.is_empty() { "$".into() } else { string(text) }
}
