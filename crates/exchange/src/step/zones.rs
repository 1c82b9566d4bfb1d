//! Turns one zone into coloured faces and added parts.

use std::collections::BTreeMap;

use glam::{DAffine3, DMat3};
use hazmark_record::spatial::Extent;
use hazmark_spatial::volume::{Volume, world_from_solid};
use hazmark_spatial::{Element, Mesh, Place};
use hazmark_step::Progress;
use hazmark_step::source::SourceBody;

use super::appendix::{Paint, Ref, list, string};
use super::faces::{Sheet, connected};
use super::products::{Piece, Products};
use super::{hull, solids};
use crate::Error;
use crate::exhibit::{Exhibit, PlacedZone, faces_mesh};

pub struct ZoneWriter<'a, 'b> {
    pub exhibit: &'a Exhibit<'a>,
    /// The main file is the first.
    pub sheets: Vec<Sheet<'b>>,
    /// By body: its sheet, and where it is in it.
    pub sources: Vec<(usize, SourceBody)>,
    pub products: Products,
}

impl ZoneWriter<'_, '_> {
    /// Gives how far a faceted solid stands off the true volume at most, if the zone needed one.
    pub fn add(
        &mut self,
        zone: &PlacedZone,
        name: &str,
        description: &str,
        progress: &Progress,
    ) -> Result<Option<f64>, Error> {
        let (model, mut items) = (self.exhibit.model(), BTreeMap::<usize, Vec<Ref>>::new());
        let mut instances_of = BTreeMap::<u32, usize>::new();
        model.instances.iter().for_each(|instance| *instances_of.entry(instance.body).or_default() += 1);
        let mut covered = BTreeMap::<(u32, usize), usize>::new();
        for (&instance, faces) in &zone.faces {
            faces.iter().for_each(|&face| *covered.entry((model.instances[instance].body, face)).or_default() += 1);
        }
        // A face has one colour in all occurrences of its part, and few CAD systems read a colour for just one.
        covered.retain(|&(body, face), instances| {
            let (sheet, source) = self.sources[body as usize];
            let everywhere = instances_of.get(&body) == Some(instances);
            let painted = everywhere.then(|| self.sheets[sheet].paint(source, &model.bodies[body as usize], face));
            painted.flatten().map(|face| items.entry(sheet).or_default().push(face)).is_some()
        });

        let (mut pieces, mut excess_mm) = (Vec::new(), None);
        for (&instance, faces) in &zone.faces {
            let mut rest = faces.clone();
            rest.retain(|&face| !covered.contains_key(&(model.instances[instance].body, face)));
            if !rest.is_empty() {
                let skin = self.copied_faces(instance, &rest, name);
                pieces.push((skin.unwrap_or_else(|| self.faceted_faces(instance, &rest, name)), Paint::Surface));
            }
        }
        if !zone.wires.is_empty() {
            pieces.push((self.wires(&zone.wires, name), Paint::Wire));
        }
        if let Some(volume) = &zone.volume {
            let solid = match self.exact_solid(&zone.extent) {
                Some(solid) => solid,
                None => self.faceted_solid(volume, name, &mut excess_mm, progress)?,
            };
            pieces.push((solid, Paint::Volume));
        }
        let out = &mut self.sheets[0].appendix;
        for (piece, paint) in pieces.iter().filter(|(piece, _)| !piece.items.is_empty()) {
            piece.items.iter().for_each(|&item| out.paint(item, piece.context, *paint, None));
            self.products.add_part(out, name, piece);
            items.entry(0).or_default().extend(&piece.items);
        }
        items.into_iter().for_each(|(sheet, items)| self.sheets[sheet].appendix.gather(name, description, &items));
        Ok(excess_mm)
    }

    fn piece(&mut self, kind: &'static str, items: Vec<Ref>, world_from_piece: DAffine3) -> Piece {
        Piece { kind, items, context: self.products.context(&mut self.sheets[0]), world_from_piece }
    }

    fn surface_model(&mut self, name: &str, shells: Vec<String>) -> Vec<Ref> {
        let out = &mut self.sheets[0].appendix;
        let shells: Vec<Ref> = shells.iter().map(|faces| out.add(format_args!("OPEN_SHELL('',{faces})"))).collect();
        let model = |shell| out.add(format_args!("SHELL_BASED_SURFACE_MODEL({},({shell}))", string(name)));
        shells.into_iter().map(model).collect()
    }

    /// Exact copies, in the units of their part. `None` for triangles, and where the part is mirrored or scaled.
    fn copied_faces(&mut self, instance: usize, faces: &[usize], name: &str) -> Option<Piece> {
        let model = self.exhibit.model();
        let (sheet, source) = self.sources[model.instances[instance].body as usize];
        let world_from_piece = model.occurrence_of(instance).world_from_part;
        let turn = world_from_piece.matrix3;
        let groups = connected(model.body_of(instance), faces);
        let mut ids = groups.concat();
        let rigid = turn.determinant() > 0.0 && (turn * turn.transpose()).abs_diff_eq(DMat3::IDENTITY, 1e-9);
        (rigid && ids.iter().all(|&id| self.sheets[sheet].is_exact(id))).then_some(())?;
        let context = self.sheets[sheet].context(source.representation)?;
        self.sheets[sheet].entities.mm_per_unit(context)?;
        ids.push(context);

        let (main, linked) = self.sheets.split_first_mut()?;
        let from = sheet.checked_sub(1).map_or(&main.entities, |at| &linked[at].entities);
        let mut copies = main.appendix.copy(from, &ids)?;
        let (context, mut copies) = (copies.pop()?, copies.into_iter());
        let shells = groups.iter().map(|group| list(&Vec::from_iter(copies.by_ref().take(group.len())))).collect();
        let items = self.surface_model(name, shells);
        Some(Piece { kind: "MANIFOLD_SURFACE_SHAPE_REPRESENTATION", items, context, world_from_piece })
    }

    fn faceted_faces(&mut self, instance: usize, faces: &[usize], name: &str) -> Piece {
        let (model, mut mesh) = (self.exhibit.model(), Mesh::default());
        mesh.append(&faces_mesh(model.body_of(instance), faces, 0.0), &model.instances[instance].world_from_mesh);
        let shells = solids::facets(&mut self.sheets[0].appendix, &mesh, self.products.mm_per_unit);
        let items = self.surface_model(name, shells);
        self.piece("SHAPE_REPRESENTATION", items, DAffine3::IDENTITY)
    }

    fn wires(&mut self, wires: &[Place], name: &str) -> Piece {
        let (model, out, mut elements) = (self.exhibit.model(), &mut self.sheets[0].appendix, Vec::new());
        for &Place { instance, element } in wires {
            let (body, pose) = (model.body_of(instance), model.instances[instance].world_from_mesh);
            let in_units = |point| pose.transform_point3(point) / self.products.mm_per_unit;
            if let Element::Point { at, .. } = element {
                elements.push(out.point(in_units(at)));
                continue;
            }
            for edge in element.edges(body) {
                let points: Vec<Ref> = body.polyline(&body.edges[edge]).map(|at| out.point(in_units(at))).collect();
                elements.extend((points.len() > 1).then(|| out.add(format_args!("POLYLINE('',{})", list(&points)))));
            }
        }
        let set = elements
            .first()
            .map(|_| out.add(format_args!("GEOMETRIC_CURVE_SET({},{})", string(name), list(&elements))));
        self.piece("GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION", Vec::from_iter(set), DAffine3::IDENTITY)
    }

    /// `None` for a margin or an envelope.
    fn exact_solid(&mut self, extent: &Extent) -> Option<Piece> {
        let Extent::Solid { solid, frame, centre, rotation } = extent else { return None };
        let pose = world_from_solid(&self.exhibit.index, frame.as_deref(), *centre, *rotation).ok()?;
        // Each solid is its own mirror image, so only the scale of the frame matters.
        let (scale, turn, centre) = pose.to_scale_rotation_translation();
        let solid = solids::exact(&mut self.sheets[0].appendix, *solid, self.products.mm_per_unit / scale.z)?;
        let pose = DAffine3::from_rotation_translation(turn, centre);
        Some(self.piece("ADVANCED_BREP_SHAPE_REPRESENTATION", vec![solid], pose))
    }

    fn faceted_solid(
        &mut self,
        volume: &Volume,
        name: &str,
        excess_mm: &mut Option<f64>,
        progress: &Progress,
    ) -> Result<Piece, Error> {
        let (mesh, growth_mm) = hull::coarsen(&volume.mesh, progress)?;
        *excess_mm = Some(volume.excess_mm + growth_mm);
        let out = &mut self.sheets[0].appendix;
        let shells = solids::facets(out, &mesh, self.products.mm_per_unit);
        let solid = |faces: String| {
            let shell = out.add(format_args!("CLOSED_SHELL('',{faces})"));
            out.add(format_args!("FACETED_BREP({},{shell})", string(name)))
        };
        let items = shells.into_iter().map(solid).collect();
        Ok(self.piece("FACETED_BREP_SHAPE_REPRESENTATION", items, DAffine3::IDENTITY))
    }
}
