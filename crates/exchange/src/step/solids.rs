//! The shapes that zones add, in the file's own units.

use std::collections::BTreeMap;

use hazmark_record::spatial::Solid;
use hazmark_spatial::Mesh;
use hazmark_step::source::Entities;
use truck_modeling::{EuclideanSpace, Point3, Rad, Vector3, builder};
use truck_stepio::out::{CompleteStepDisplay, StepHeaderDescriptor, StepModel};

use super::appendix::{Appendix, Ref, list};

/// Truck closes a sweep at any angle above a full turn.
const FULL_TURN: Rad<f64> = Rad(7.0);

/// About the origin.
pub fn exact(out: &mut Appendix, solid: Solid, mm_per_unit: f64) -> Option<Ref> {
    // Truck's tolerance is absolute, so the solid is built at unit size and then scaled.
    let (unit, sizes_mm) = match solid {
        Solid::Box { size_mm } => (cube(), size_mm),
        Solid::Cylinder { radius_mm, height_mm } => (cylinder()?, [radius_mm, radius_mm, height_mm]),
        Solid::Sphere { radius_mm } => (sphere()?, [radius_mm; 3]),
    };
    let brep = builder::scaled(&unit, Point3::origin(), Vector3::from(sizes_mm) / mm_per_unit).compress();
    let mut text = String::new();
    let file = CompleteStepDisplay::new(StepModel::from(&brep), StepHeaderDescriptor::default());
    std::fmt::write(&mut text, format_args!("{file}")).ok()?;
    let text: String = text.lines().map(|line| mended(line, matches!(solid, Solid::Sphere { .. }))).collect();
    let entities = Entities::new(text.as_bytes()).ok()?;
    out.copy(&entities, &entities.all(&["MANIFOLD_SOLID_BREP"]))?.pop()
}

/// An advanced B-rep may hold advanced faces only, and truck's faces meet their rules. But its surfaces of revolution
/// face the other way than the standard's, which truck-stepio 0.3 overlooks when it writes a face's sense.
fn mended(line: &str, revolved: bool) -> String {
    let Some((id, attributes)) = line.split_once("= FACE_SURFACE(") else { return line.into() };
    let same_sense = attributes.ends_with(".T.);") != revolved;
    let rest = attributes.rsplit_once(',').map_or(attributes, |(rest, _)| rest);
    format!("{id}= ADVANCED_FACE({rest}, {});", if same_sense { ".T." } else { ".F." })
}

fn cube() -> truck_modeling::Solid {
    let edge = builder::tsweep(&builder::vertex(Point3::new(-0.5, -0.5, -0.5)), Vector3::unit_x());
    builder::tsweep(&builder::tsweep(&edge, Vector3::unit_y()), Vector3::unit_z())
}

fn cylinder() -> Option<truck_modeling::Solid> {
    let start = builder::vertex(Point3::new(1.0, 0.0, -0.5));
    let rim = builder::rsweep(&start, Point3::origin(), Vector3::unit_z(), FULL_TURN);
    Some(builder::tsweep(&builder::try_attach_plane(&[rim]).ok()?, Vector3::unit_z()))
}

fn sphere() -> Option<truck_modeling::Solid> {
    let pole = builder::vertex(Point3::new(0.0, 0.0, 1.0));
    let meridian = builder::rsweep(&pole, Point3::origin(), Vector3::unit_y(), Rad(std::f64::consts::PI));
    truck_modeling::Solid::try_new(vec![builder::cone(&meridian, Vector3::unit_z(), FULL_TURN)]).ok()
}

/// A flat face for each triangle, in groups that hang together.
pub fn facets(out: &mut Appendix, mesh: &Mesh, mm_per_unit: f64) -> Vec<String> {
    let mut leaders: Vec<usize> = (0..mesh.positions.len()).collect();
    for &[a, b, c] in &mesh.triangles {
        for other in [b, c] {
            let [one, other] = [a, other].map(|corner| leader(&mut leaders, corner));
            leaders[one.max(other)] = one.min(other);
        }
    }
    let (mut points, mut shells) = (BTreeMap::new(), BTreeMap::<usize, Vec<Ref>>::new());
    for &triangle in &mesh.triangles {
        let [a, b, c] = mesh.corners(triangle);
        let along = (b - a).normalize_or(glam::DVec3::X);
        let normal = (b - a).cross(c - a).normalize_or(along.any_orthonormal_vector());
        let corners = triangle.map(|corner| {
            *points.entry(corner).or_insert_with(|| out.point(mesh.positions[corner as usize] / mm_per_unit))
        });
        let [normal, along] = [normal, along].map(|direction| out.direction(direction));
        let frame = out.add(format_args!("AXIS2_PLACEMENT_3D('',{},{normal},{along})", corners[0]));
        let plane = out.add(format_args!("PLANE('',{frame})"));
        let outline = out.add(format_args!("POLY_LOOP('',{})", list(&corners)));
        let bound = out.add(format_args!("FACE_OUTER_BOUND('',{outline},.T.)"));
        let face = out.add(format_args!("FACE_SURFACE('',({bound}),{plane},.T.)"));
        shells.entry(leader(&mut leaders, triangle[0])).or_default().push(face);
    }
    shells.values().map(|faces| list(faces)).collect()
}

/// The lowest of the vertices that are joined to this one.
fn leader(leaders: &mut [usize], vertex: u32) -> usize {
    let mut at = vertex as usize;
    while leaders[at] != at {
        leaders[at] = leaders[leaders[at]];
        at = leaders[at];
    }
    at
}
