//! The entities of a file with their attributes, and what refers to each.

use std::collections::BTreeMap;

use hazmark_step::source::{Entities, Token, statement, tokens, unescape};
use hazmark_step::{Cause, Id};

use super::{Class, Error};

/// An attribute, without its nesting and its type's name: no entity that is read here needs those.
#[derive(Default)]
struct Attribute {
    references: Vec<Id>,
    strings: Vec<String>,
    /// A number, or an enumeration with its dots.
    bare: String,
}

struct Entity {
    keyword: String,
    attributes: Vec<Attribute>,
}

pub struct Graph {
    pub descriptions: Vec<String>,
    entities: BTreeMap<Id, Entity>,
    /// Each with the place of the attribute.
    referrers: BTreeMap<Id, Vec<(Id, usize)>>,
}

#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub id: Id,
    entity: &'a Entity,
    graph: &'a Graph,
}

/// None if the brackets do not match.
fn attributes(text: &[u8], entities: &Entities) -> Option<Vec<Attribute>> {
    let (mut all, mut depth, mut at) = (vec![Attribute::default()], 0_usize, 0);
    for (range, token) in tokens(text).into_iter().chain([(text.len()..text.len(), Token::Comment)]) {
        for byte in &text[at..range.start] {
            match byte {
                b'(' => {
                    depth += 1;
                    all.last_mut()?.bare.clear();
                }
                b')' => depth = depth.checked_sub(1)?,
                b',' if depth == 1 => all.push(Attribute::default()),
                _ if byte.is_ascii_graphic() => all.last_mut()?.bare.push(char::from(*byte)),
                _ => {}
            }
        }
        at = range.end;
        match token {
            Token::Reference(id) => all.last_mut()?.references.push(id),
            Token::String => {
                let quoted = &text[range];
                let inner = quoted.strip_prefix(b"'")?.strip_suffix(b"'")?;
                let exact = str::from_utf8(inner).map(|inner| unescape(&inner.replace(['\r', '\n'], "")));
                all.last_mut()?.strings.push(exact.unwrap_or_else(|_| entities.decode(quoted)));
            }
            Token::Comment => {}
        }
    }
    (depth == 0).then_some(all)
}

/// The strings of the first attribute of a statement of the header.
fn header(entities: &Entities, keyword: &str) -> Vec<String> {
    let text = entities.text();
    let statements = std::iter::successors(statement(text, 0), |last| statement(text, last.end + 1)).take(20);
    let is_wanted =
        |one: &&[u8]| one.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword.as_bytes()));
    let found = statements.map(|range| &text[range]).find(is_wanted).and_then(|one| attributes(one, entities));
    found.and_then(|all| all.into_iter().next()).map(|first| first.strings).unwrap_or_default()
}

impl Graph {
    pub fn read(text: &[u8]) -> Result<Self, Error> {
        let source = Entities::new(text)?;
        let schema = header(&source, "FILE_SCHEMA").join(", ");
        let upper = schema.to_uppercase();
        if !(upper.contains("239") || upper.contains("PLCS") || upper.contains("LIFE_CYCLE_SUPPORT"))
            || upper.contains("_MIM")
        {
            return Err(if schema.is_empty() { Cause::NotStep.into() } else { Error::OtherSchema(schema) });
        }
        let (mut entities, mut referrers) = (BTreeMap::new(), BTreeMap::<_, Vec<_>>::new());
        for id in source.ids() {
            let read = source.span(id).and_then(|span| attributes(&text[span], &source));
            let attributes =
                read.ok_or_else(|| Error::Entity(id, "has a bracket or quote that is not closed".into()))?;
            for (place, attribute) in attributes.iter().enumerate() {
                attribute.references.iter().for_each(|target| referrers.entry(*target).or_default().push((id, place)));
            }
            if entities.insert(id, Entity { keyword: source.keyword(id), attributes }).is_some() {
                return Err(Error::Entity(id, "is defined twice".into()));
            }
        }
        if let Some((missing, by)) = referrers.iter().find(|(id, _)| !entities.contains_key(*id)) {
            return Err(Error::Entity(by[0].0, format!("refers to #{missing}, which is not in the file")));
        }
        Ok(Self { descriptions: header(&source, "FILE_DESCRIPTION"), entities, referrers })
    }

    pub fn node(&self, id: Id) -> Option<Node<'_>> {
        Some(Node { id, entity: self.entities.get(&id)?, graph: self })
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.entities.keys().filter_map(|id| self.node(*id))
    }

    pub fn all<'a>(&'a self, keyword: &'a str) -> impl Iterator<Item = Node<'a>> {
        self.nodes().filter(move |node| node.keyword() == keyword)
    }
}

/// Libraries spell one class `FailureMode` and `Failure_mode`.
pub fn same_class(a: &str, b: &str) -> bool {
    let letters = |name: &str| name.to_lowercase().replace(['_', ' '], "");
    letters(a) == letters(b)
}

impl<'a> Node<'a> {
    pub fn keyword(self) -> &'a str {
        &self.entity.keyword
    }

    /// None for an attribute that is unset or empty, or that a template tells readers to ignore.
    pub fn text(self, place: usize) -> Option<&'a str> {
        let text = self.entity.attributes.get(place)?.strings.first()?;
        (!["", "/IGNORE", "/NULL"].contains(&text.as_str())).then_some(text)
    }

    pub fn bare(self, place: usize) -> &'a str {
        self.entity.attributes.get(place).map_or("", |attribute| &attribute.bare)
    }

    pub fn number(self, place: usize) -> Result<f64, Error> {
        let number = self.bare(place).parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| Error::Entity(self.id, format!("has no number as its attribute {}", place + 1)))
    }

    pub fn targets(self, place: usize) -> impl Iterator<Item = Self> {
        let references = self.entity.attributes.get(place).into_iter().flat_map(|attribute| &attribute.references);
        references.filter_map(move |id| self.graph.node(*id))
    }

    pub fn target(self, place: usize) -> Option<Self> {
        self.targets(place).next()
    }

    /// The entities of a kind that have this one in the attribute at `place`.
    pub fn users(self, keyword: &'a str, place: usize) -> impl Iterator<Item = Self> {
        let all = self.graph.referrers.get(&self.id).into_iter().flatten().filter(move |(_, at)| *at == place);
        all.filter_map(move |(id, _)| self.graph.node(*id)).filter(move |node| node.keyword() == keyword)
    }

    pub fn classes(self) -> impl Iterator<Item = Self> {
        self.users("CLASSIFICATION_ASSIGNMENT", 1).filter_map(|assignment| assignment.target(0))
    }

    /// Of a class. Some files name it by a URN in its id only.
    pub fn class_name(self) -> &'a str {
        self.text(1).or_else(|| self.text(0)?.rsplit([':', '#']).next()).unwrap_or_default()
    }

    /// By its name alone, since the DEX names no library for most of its classes.
    pub fn is(self, class: Class) -> bool {
        self.classes().any(|known| same_class(known.class_name(), class.1))
    }

    /// The name of its class that the file declares a subset of `superset`.
    pub fn kind_of(self, superset: Class) -> Option<&'a str> {
        let is_under = |class: &Self| {
            class
                .users("SUBSET", 3)
                .filter_map(|subset| subset.target(4))
                .any(|known| same_class(known.class_name(), superset.1))
        };
        self.classes().find(is_under).map(Self::class_name)
    }

    pub fn identifications(self) -> impl Iterator<Item = Self> {
        self.users("IDENTIFICATION_ASSIGNMENT", 3)
    }

    pub fn identification(self, class: Class) -> Option<Self> {
        self.identifications().find(|assignment| assignment.is(class))
    }

    pub fn identifier(self, class: Class) -> Option<&'a str> {
        self.identification(class)?.text(0)
    }

    /// What people call it, whatever kind of entity it is.
    pub fn title(self) -> Option<&'a str> {
        let is_name =
            |assignment: &Self| assignment.classes().any(|class| class.class_name().to_lowercase().contains("name"));
        let named = self.identifications().find(is_name).and_then(|assignment| assignment.text(0));
        let own = if self.keyword().ends_with("_METHOD") { [0, 1, 1] } else { [1, 0, 2] };
        named
            .or_else(|| self.identifications().find_map(|assignment| assignment.text(0)))
            .or_else(|| own.into_iter().find_map(|place| self.text(place)))
    }
}
