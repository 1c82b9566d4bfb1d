//! Properties with a text or a number, of an activity or of anything else.

use super::graph::Node;
use super::writer::{IGNORE, Writer};
use super::{Class, Error, STANDARD};
use crate::step::appendix::{Ref, real, string};

impl Writer<'_> {
    pub fn unit(&mut self, name: &str) -> Ref {
        self.shared(format!("UNIT({},.F.)", string(name)))
    }

    pub fn measure(&mut self, value: f64, unit: Ref) -> Ref {
        self.add(format!("NUMERICAL_ITEM_WITH_UNIT({IGNORE},{unit},ANY_NUMBER_VALUE({}))", real(value)))
    }

    pub fn numeric_representation(&mut self, item: Ref) -> Ref {
        let context = self.once(format!("NUMERICAL_REPRESENTATION_CONTEXT({IGNORE},{IGNORE},$,$)"), |writer, new| {
            writer.classify(new, Class(STANDARD, "Numerical_representation_context"));
        });
        self.add(format!("PROPERTY_VALUE_REPRESENTATION($,{IGNORE},$,{context},({item}))"))
    }

    fn property(&mut self, of: Ref, class: Class, representation: Ref) {
        let property = self.add_as(format!("ASSIGNED_PROPERTY($,{IGNORE},$,{of})"), class);
        self.add(format!("PROPERTY_REPRESENTATION($,{property},{representation},$)"));
    }

    /// An empty text gives nothing.
    pub fn text_property(&mut self, of: Ref, class: Class, text: &str) {
        if !text.is_empty() {
            let context = self.shared(format!("REPRESENTATION_CONTEXT({IGNORE},{IGNORE})"));
            let item = self.add(format!("STRING_REPRESENTATION_ITEM({IGNORE},{})", string(text)));
            let representation = self.add(format!("REPRESENTATION($,{IGNORE},$,{context},({item}))"));
            self.property(of, class, representation);
        }
    }

    pub fn number_property(&mut self, of: Ref, class: Class, value: f64, unit: Ref) {
        let item = self.measure(value, unit);
        let representation = self.numeric_representation(item);
        self.property(of, class, representation);
    }
}

impl<'a> Node<'a> {
    /// The items of a property's representations.
    pub fn values(self) -> impl Iterator<Item = Self> {
        let links = self.users("PROPERTY_REPRESENTATION", 1).chain(self.users("ACTIVITY_PROPERTY_REPRESENTATION", 1));
        links.filter_map(|link| link.target(2)).flat_map(|representation| representation.targets(4))
    }

    /// The values of its properties of one class.
    pub fn property(self, class: Class) -> impl Iterator<Item = Self> {
        let properties = self.users("ASSIGNED_PROPERTY", 3).chain(self.users("ACTIVITY_PROPERTY", 2));
        properties.filter(move |property| property.is(class)).flat_map(Self::values)
    }

    /// Several are given a line each.
    pub fn text_property(self, class: Class) -> Option<String> {
        lines(
            self.property(class)
                .filter(|item| item.keyword() == "STRING_REPRESENTATION_ITEM")
                .filter_map(|item| item.text(1)),
        )
    }

    /// The number and the unit of a `Numerical_item_with_unit` or a `Value_with_unit`.
    pub fn measure(self) -> Result<(f64, Self), Error> {
        let first = usize::from(self.keyword() != "VALUE_WITH_UNIT");
        let unit = self.target(first).ok_or_else(|| Error::Entity(self.id, "is no number with a unit".into()))?;
        Ok((self.number(first + 1)?, unit))
    }

    /// The templates name a unit by its class.
    pub fn unit_name(self) -> &'a str {
        self.text(0).or_else(|| Some(self.classes().next()?.class_name())).unwrap_or_default()
    }
}

/// None if there are none.
pub fn lines<'a>(texts: impl Iterator<Item = &'a str>) -> Option<String> {
    Some(texts.collect::<Vec<_>>().join("\n")).filter(|text| !text.is_empty())
}
