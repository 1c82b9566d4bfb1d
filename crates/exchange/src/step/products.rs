//! The assembly that holds what zones add to the model, and the properties that hold the texts.

use std::collections::BTreeSet;

use glam::DAffine3;
use hazmark_step::{Id, Model};

use super::appendix::{Appendix, Ref, list, short, string};
use super::faces::Sheet;

/// So many characters stay within the standard's 32,769 bytes to a string, however they are escaped.
const STRING_CHARS: usize = 2000;
const STRING_BYTES: usize = 32_769;

/// A product's definition and shape representation.
#[derive(Clone, Copy)]
pub struct Product {
    definition: Ref,
    shape: Ref,
}

/// A shape that is to become a part.
pub struct Piece {
    /// The keyword of its representation.
    pub kind: &'static str,
    pub items: Vec<Ref>,
    pub context: Ref,
    pub world_from_piece: DAffine3,
}

pub struct Products {
    /// The model's top product, by its definition and its representation.
    top: Option<(Id, Id)>,
    /// The context whose units the added geometry takes.
    units: Option<Id>,
    pub mm_per_unit: f64,
    /// Of products and of their definitions.
    contexts: [Ref; 2],
    /// Each with its name, its own origin and its place in the machine.
    parts: Vec<(String, Product, [Ref; 2])>,
}

const USAGES: [&str; 3] =
    ["NEXT_ASSEMBLY_USAGE_OCCURRENCE", "QUANTIFIED_ASSEMBLY_COMPONENT_USAGE", "ASSEMBLY_COMPONENT_USAGE"];

impl Products {
    pub fn new(main: &mut Sheet) -> Self {
        let entities = &main.entities;
        let used: BTreeSet<Id> =
            entities.all(&USAGES).into_iter().flat_map(|id| entities.references(id).pop()).collect();
        let top = entities.all(&["SHAPE_DEFINITION_REPRESENTATION"]).into_iter().find_map(|tie| {
            let [shape, representation] = entities.references(tie)[..] else { return None };
            let definition = entities.references(shape).pop()?;
            let is_product = ["PRODUCT_DEFINITION", "PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS"]
                .contains(&entities.keyword(definition).as_str());
            (is_product && !used.contains(&definition)).then_some((definition, representation))
        });
        let context = top.and_then(|(_, representation)| main.context(representation));
        let units = context.and_then(|context| Some((context, entities.mm_per_unit(context)?)));
        let application = main.appendix.add("APPLICATION_CONTEXT('mechanical design')");
        let contexts = [
            main.appendix.add(format_args!("PRODUCT_CONTEXT('',{application},'mechanical')")),
            main.appendix.add(format_args!("PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')")),
        ];
        let (units, mm_per_unit) = (units.map(|units| units.0), units.map_or(1.0, |units| units.1));
        Self { top, units, mm_per_unit, contexts, parts: Vec::new() }
    }

    /// A new context in the file's own units, or in millimetres if it names none.
    pub fn context(&self, main: &mut Sheet) -> Ref {
        let copied = self.units.and_then(|units| main.appendix.copy(&main.entities, &[units])?.pop());
        copied.unwrap_or_else(|| {
            let units = [
                "(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))",
                "(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))",
                "(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())",
            ];
            let units = list(&units.map(|unit| main.appendix.add(unit)));
            main.appendix.add(format_args!(
                "(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNIT_ASSIGNED_CONTEXT({units}) \
                 REPRESENTATION_CONTEXT('','3D'))"
            ))
        })
    }

    fn product(&self, out: &mut Appendix, id: &str, name: &str, shape: Ref) -> Product {
        let ([of_product, of_definition], id, name) = (self.contexts, string(id), string(name));
        let product = out.add(format_args!("PRODUCT({id},{name},'',({of_product}))"));
        out.add(format_args!("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))"));
        let formation = out.add(format_args!("PRODUCT_DEFINITION_FORMATION('','',{product})"));
        let definition = out.add(format_args!("PRODUCT_DEFINITION('design','',{formation},{of_definition})"));
        let property = out.add(format_args!("PRODUCT_DEFINITION_SHAPE('','',{definition})"));
        out.add(format_args!("SHAPE_DEFINITION_REPRESENTATION({property},{shape})"));
        Product { definition, shape }
    }

    pub fn add_part(&mut self, out: &mut Appendix, name: &str, piece: &Piece) {
        let ends = [DAffine3::IDENTITY, piece.world_from_piece].map(|pose| out.placement(&pose, self.mm_per_unit));
        let items = list(&[&ends[..1], &piece.items].concat());
        let shape = out.add(format_args!("{}('',{items},{})", piece.kind, piece.context));
        // Some CAD systems name a part by its id, and need those to differ.
        let product = self.product(out, &format!("{name} ({})", self.parts.len() + 1), name, shape);
        self.parts.push((name.into(), product, ends));
    }

    /// Writes the assembly of the parts, if it has any, and gives the product definition that stands for the machine.
    ///
    /// It becomes a component of a model that is one assembly, and otherwise stands beside the model.
    pub fn finish(self, main: &mut Sheet, model: &Model, name: &str) -> Ref {
        if let Some((definition, _)) = self.top.filter(|_| self.parts.is_empty()) {
            return definition.into();
        }
        let is_one_assembly = model
            .occurrences
            .first()
            .is_some_and(|first| first.instances.is_empty() && first.subtree_end as usize == model.occurrences.len());
        let host = self.top.filter(|_| is_one_assembly && self.units.is_some()).and_then(|(definition, shape)| {
            let entities = &main.entities;
            entities.all(&USAGES).into_iter().find(|&id| entities.references(id).first() == Some(&definition))?;
            let place =
                entities.references(shape).into_iter().find(|&id| entities.keyword(id) == "AXIS2_PLACEMENT_3D")?;
            // The host's list of placements must stay as it is, so one of them is laid on its own copy.
            let twin = main.appendix.copy(entities, &[place])?.pop()?;
            Some((Product { definition: definition.into(), shape: shape.into() }, [twin, place.into()]))
        });
        let (context, out) = (self.context(main), &mut main.appendix);
        let origin = host.map_or_else(|| out.placement(&DAffine3::IDENTITY, 1.0), |(_, [twin, _])| twin);
        let places: Vec<Ref> = [origin].into_iter().chain(self.parts.iter().map(|(.., [_, place])| *place)).collect();
        let shape = out.add(format_args!("SHAPE_REPRESENTATION('',{},{context})", list(&places)));
        let assembly = self.product(out, name, name, shape);
        self.parts.iter().for_each(|(name, part, ends)| assemble(out, assembly, *part, name, *ends));
        if let Some((host, ends)) = host {
            assemble(out, host, assembly, name, ends);
        }
        self.top.map_or(assembly.definition, |(definition, _)| definition.into())
    }
}

fn assemble(out: &mut Appendix, parent: Product, child: Product, name: &str, [from, to]: [Ref; 2]) {
    let usage = out.add(format_args!(
        "NEXT_ASSEMBLY_USAGE_OCCURRENCE({},{},'',{},{},$)",
        string(&format!("Hazmark {}", child.definition).replace('#', "")),
        string(name),
        parent.definition,
        child.definition
    ));
    let shape = out.add(format_args!("PRODUCT_DEFINITION_SHAPE('','',{usage})"));
    let transformation = out.add(format_args!("ITEM_DEFINED_TRANSFORMATION('','',{from},{to})"));
    let tie = out.add(format_args!(
        "(REPRESENTATION_RELATIONSHIP('','',{},{}) REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({transformation}) \
         SHAPE_REPRESENTATION_RELATIONSHIP())",
        child.shape, parent.shape
    ));
    out.add(format_args!("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({tie},{shape})"));
}

/// User defined attributes, as the CAx-IF recommends them. A text too long for one string takes several, numbered.
pub fn add_properties(out: &mut Appendix, definition: Ref, properties: &[(String, String)]) {
    let context = out.add("REPRESENTATION_CONTEXT('','text')");
    for (name, text) in properties {
        let characters: Vec<char> = text.chars().collect();
        let each = if string(text).len() <= STRING_BYTES { characters.len().max(1) } else { STRING_CHARS };
        for (at, stretch) in characters.chunks(each).enumerate() {
            let number = if each < characters.len() { format!(" ({})", at + 1) } else { String::new() };
            let (name, text) = (string(&(short(name) + &number)), string(&String::from_iter(stretch)));
            let value = out.add(format_args!("DESCRIPTIVE_REPRESENTATION_ITEM({name},{text})"));
            let representation = out.add(format_args!("REPRESENTATION('',({value}),{context})"));
            let property = out.add(format_args!("PROPERTY_DEFINITION({name},'user defined attribute',{definition})"));
            out.add(format_args!("PROPERTY_DEFINITION_REPRESENTATION({property},{representation})"));
            let general = out.add(format_args!("GENERAL_PROPERTY('',{name},$)"));
            out.add(format_args!("GENERAL_PROPERTY_ASSOCIATION('','',{general},{property})"));
        }
    }
}
