//! Meshes one face from the polylines of its edges.

use glam::{DVec2, DVec3};

use super::chart::{self, Chart};
use super::edges::Polyline;
use super::face_mesh::FaceMesh;
use super::grid::Grid;
use super::invert::Inverter;
use super::rings::{self, Corner, NO_EDGE, Ring};
use super::tolerance::Allowance;
use super::triangulate::{self, Filled};
use super::{Failure, Tolerance, seam};
use crate::geometry::{Frame, Surface};
use crate::read::topology::{EdgeUse, Loop};

/// The share of a face's area that its edges' chords may cut off or add before they are sampled more finely.
const AREA_SLACK: f64 = 0.028;
/// The share of a face's area that may come from triangles that tilt against its surface.
const CRUMPLE_SLACK: f64 = 0.022;
/// How often a face, such as a thread's, may wind round its surface.
const MOST_TURNS: f64 = 1000.0;

pub struct Bounded<'a> {
    pub surface: Option<&'a Surface>,
    pub same_sense: bool,
    pub loops: &'a [Loop],
    pub uses: &'a [EdgeUse],
    pub polylines: &'a [Polyline],
}

/// Meshes a surface between two corners of its parameters.
pub fn window(
    surface: &Surface,
    same_sense: bool,
    (low, high): (DVec2, DVec2),
    origin: DVec3,
    allowance: Allowance,
) -> Result<FaceMesh, Failure> {
    let corners = [low, DVec2::new(high.x, low.y), high, DVec2::new(low.x, high.y)];
    let (base, offset) = without_offset(surface);
    let chart = Chart::new(base, offset, &corners.map(|uv| surface.at(uv).point));
    let ring = Ring { corners: corners.map(|uv| Corner::on_surface(&chart, uv)).into(), shift: DVec2::ZERO };
    let Filled { corners, triangles, coarse, .. } = fill(&chart, &mut [ring], allowance)?;
    let mut mesh = FaceMesh { coarse, ..FaceMesh::on_corners(&corners, triangles, origin)? };
    if !same_sense {
        mesh.flip();
    }
    Ok(mesh)
}

impl Bounded<'_> {
    pub fn mesh(&self, origin: DVec3, allowance: Allowance) -> Result<FaceMesh, Failure> {
        let (base, offset) =
            self.surface.map(without_offset).map_or((None, 0.0), |(base, offset)| (Some(base), offset));
        let mut loops = self.loops(matches!(base, Some(Surface::Sphere { .. })))?;
        let boundary: Vec<DVec3> = match base {
            Some(Surface::Plane { .. } | Surface::Cylinder { .. } | Surface::Spline(_)) => Vec::new(),
            _ => loops.iter().flatten().map(|corner| corner.point).collect(),
        };
        let adapted = base.map_or_else(|| Some((plane_through(&loops), false)), |base| chart::adapt(base, &boundary));
        let (surface, overturned) =
            adapted.as_ref().map(|(s, over)| (s, *over)).or(base.zip(Some(false))).ok_or("it has no surface")?;
        let same_sense = self.same_sense != overturned;
        let chart = Chart::new(surface, if overturned { -offset } else { offset }, &boundary);
        let mut inverter = Inverter::new(&chart);
        let flat = loops.drain(..).map(|corners| {
            let mut ring = Ring { corners, shift: DVec2::ZERO };
            if !same_sense {
                ring.reverse();
            }
            rings::lay_flat(&chart, &mut inverter, ring.corners)
        });
        let flat: Vec<Ring> = flat.collect();
        if inverter.is_hopeless() {
            return Err("its edges lie more than a metre off its surface");
        }
        if !flat.iter().flat_map(|ring| &ring.corners).all(|corner| corner.uv.is_finite()) {
            return Err("its boundary cannot be laid out on its surface");
        }
        let (mut rings, turned) = seam::close(&chart, flat)?;
        let filled = fill(&chart, &mut rings, allowance)?;
        let mut mesh = FaceMesh::on_corners(&filled.corners, filled.triangles, origin)?;
        mesh.crumpled = !matches!(surface, Surface::Plane { .. })
            && mesh.area - torus_area(&chart, &rings).unwrap_or_else(|| mesh.area_along_normals())
                > CRUMPLE_SLACK * mesh.area + 1e-3;
        mesh.finer = wanting(&chart, &rings, &mesh, allowance.asked);
        (mesh.turned, mesh.coarse, mesh.miss, mesh.crossed) =
            (turned, filled.coarse, inverter.worst_miss, !filled.crossing.is_empty());
        mesh.finer.extend(filled.crossing);
        mesh.finer.retain(|&edge| (edge as usize) < self.polylines.len());
        if !same_sense {
            mesh.flip();
        }
        Ok(mesh)
    }
}

fn without_offset(surface: &Surface) -> (&Surface, f64) {
    if let Surface::Offset { base, distance } = surface { (base, *distance) } else { (surface, 0.0) }
}

fn fill(chart: &Chart, rings: &mut [Ring], allowance: Allowance) -> Result<Filled, Failure> {
    let (low, high) = rings.iter().map(Ring::bounds).fold(rings[0].bounds(), |a, b| (a.0.min(b.0), a.1.max(b.1)));
    if !(high - low).abs().cmplt(DVec2::splat(1e30)).all()
        || (0..2).any(|axis| chart.periodic[axis] && (high - low)[axis] > MOST_TURNS * chart.period()[axis])
    {
        return Err("its boundary cannot be laid out on its surface");
    }
    if !low.cmplt(high).all() {
        return Ok(Filled { corners: Vec::new(), triangles: Vec::new(), crossing: Vec::new(), coarse: false });
    }
    if matches!(chart.surface, Surface::Plane { .. }) {
        return triangulate::fill(chart, rings, &[], DVec2::splat(64.0 / (high - low).max_element()), None);
    }
    let grid = Grid::new(chart, (low, high), allowance);
    rings.iter_mut().for_each(|ring| grid.subdivide(chart, ring));
    let filled = triangulate::fill(chart, rings, &grid.inner_points(rings), grid.scale, Some(grid.tolerance))?;
    Ok(Filled { coarse: filled.coarse || grid.tolerance != allowance.asked, ..filled })
}

/// The exact area within rings on a torus, by Green's theorem.
fn torus_area(chart: &Chart, rings: &[Ring]) -> Option<f64> {
    let Surface::Torus { major, minor, .. } = *chart.surface else { return None };
    let minor = minor + chart.offset;
    let beneath = |(a, b): (DVec2, DVec2)| {
        let v = (a.y + b.y) / 2.0;
        (a.x - b.x) * minor * (major * v + minor * v.sin())
    };
    let mut areas = rings.iter().map(|ring| ring.segments().map(beneath).sum::<f64>().abs());
    Some(areas.next()? - areas.sum::<f64>())
}

/// The edges that are too coarse for this face: they cut off too much of a slender one, or its surface twists along them.
fn wanting(chart: &Chart, rings: &[Ring], mesh: &FaceMesh, tolerance: Tolerance) -> Vec<u32> {
    let segments = || rings.iter().flat_map(|ring| ring.corners.iter().zip(ring.corners.iter().cycle().skip(1)));
    // The area between an arc and its chord is 2/3 of the chord times the bulge.
    let sliver =
        |(a, b): (&Corner, &Corner)| (b.point - a.point).cross(a.bulge).dot(a.surface.normal + b.surface.normal) / 3.0;
    if segments().map(sliver).sum::<f64>().abs() > AREA_SLACK * mesh.area + 1e-6 || mesh.area == 0.0 || mesh.crumpled {
        return segments().filter(|(a, _)| a.bulge.length_squared() > 1e-16).map(|(a, _)| a.edge).collect();
    }
    if matches!(chart.surface, Surface::Plane { .. }) {
        return Vec::new();
    }
    let twisted = |(a, b): &(&Corner, &Corner)| {
        let bend = super::tolerance::turn(a.surface.normal, b.surface.normal);
        let length = a.point.distance(b.point);
        bend > 1.5 * tolerance.angle_rad() && length > tolerance.chord_mm()
            || tolerance.steps(length, bend, 1.3) > 1.0 && triangulate::split(chart, a, b, tolerance).is_some()
    };
    segments().filter(|(a, _)| a.edge != NO_EDGE).filter(twisted).map(|(a, _)| a.edge).collect()
}

/// The plane of a face that names no surface, by Newell's method.
fn plane_through(loops: &[Vec<Corner>]) -> Surface {
    let origin = loops.first().map_or(DVec3::ZERO, |corners| corners[0].point);
    let pairs = loops.iter().flat_map(|corners| corners.iter().zip(corners.iter().cycle().skip(1)));
    let normal = pairs.map(|(a, b)| (a.point - origin).cross(b.point - origin)).sum();
    Surface::Plane { frame: Frame::new(origin, normal, DVec3::X) }
}
