//! Meshes one face from the polylines of its edges.

use glam::{DVec2, DVec3};

use super::chart::{self, Chart};
use super::edges::Polyline;
use super::grid::Grid;
use super::invert::Inverter;
use super::rings::{self, Corner, NO_EDGE, Ring};
use super::triangulate::{self, Filled};
use super::{Failure, Tolerance, seam};
use crate::Vertex;
use crate::geometry::{Frame, Surface};
use crate::read::topology::{EdgeUse, Loop, Triangles};

/// The share of a face's area that its edges' chords may cut off or add before they are sampled more finely.
const AREA_SLACK: f64 = 0.028;
/// The share of a face's area that may come from triangles that tilt against its surface.
const CRUMPLE_SLACK: f64 = 0.022;
/// How often a face, such as a thread's, may wind round its surface.
const MOST_TURNS: f64 = 1000.0;

#[derive(Default)]
pub struct FaceMesh {
    /// Relative to the body's origin.
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
    pub area: f64,
    /// Edges that should have more points for this face's sake.
    pub finer: Vec<u32>,
    /// The loops ran against `same_sense`.
    pub turned: bool,
    /// Its triangles zigzag, as they do on a fillet narrower than its edges' chords sag.
    pub crumpled: bool,
    /// How much finer than asked for it was meshed.
    pub level: u8,
    pub crossed: bool,
    pub coarse: bool,
    /// How far its edges lie from its surface.
    pub miss: f64,
}

pub struct Bounded<'a> {
    pub surface: Option<&'a Surface>,
    pub same_sense: bool,
    pub loops: &'a [Loop],
    pub uses: &'a [EdgeUse],
    pub polylines: &'a [Polyline],
}

impl FaceMesh {
    pub fn flip(&mut self) {
        self.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        self.vertices.iter_mut().for_each(|vertex| vertex.normal = vertex.normal.map(i16::saturating_neg));
    }

    /// Drops the triangles that have shrunk to a line, as those on a pole do, and sums the area.
    fn new(vertices: Vec<Vertex>, mut triangles: Vec<[u32; 3]>) -> Self {
        let mut area = 0.0;
        triangles.retain(|triangle| {
            let [a, b, c] = triangle.map(|index| vertices[index as usize].point());
            area += (b - a).cross(c - a).length() / 2.0;
            a != b && b != c && c != a
        });
        Self { vertices, triangles, area, ..Self::default() }
    }

    /// The area as seen along the surface's normals.
    fn area_along_normals(&self) -> f64 {
        let seen = |triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|index| &self.vertices[index as usize]);
            let normal = (a.unit_normal() + b.unit_normal() + c.unit_normal()).normalize_or_zero();
            (b.point() - a.point()).cross(c.point() - a.point()).dot(normal.as_dvec3())
        };
        self.triangles.iter().map(seen).sum::<f64>() / 2.0
    }

    pub fn window(
        surface: &Surface,
        same_sense: bool,
        (low, high): (DVec2, DVec2),
        origin: DVec3,
        tolerance: Tolerance,
    ) -> Result<Self, Failure> {
        let corners = [low, DVec2::new(high.x, low.y), high, DVec2::new(low.x, high.y)];
        let (base, offset) = without_offset(surface);
        let chart = Chart::new(base, offset, &corners.map(|uv| surface.at(uv).point));
        let ring = Ring { corners: corners.map(|uv| Corner::on_surface(&chart, uv)).into(), shift: DVec2::ZERO };
        let Filled { corners, triangles, coarse, .. } = fill(&chart, &mut [ring], tolerance)?;
        let mut mesh = Self { coarse, ..Self::on_corners(&corners, triangles, origin)? };
        if !same_sense {
            mesh.flip();
        }
        Ok(mesh)
    }

    fn on_corners(corners: &[Corner], triangles: Vec<[u32; 3]>, origin: DVec3) -> Result<Self, Failure> {
        if !corners.iter().all(|corner| corner.point.abs().cmplt(DVec3::splat(crate::limits::COORDINATE_MM)).all()) {
            return Err("its surface is out of range");
        }
        let vertices = corners.iter().map(|corner| Vertex::new(corner.point - origin, corner.surface.normal));
        Ok(Self::new(vertices.collect(), triangles))
    }

    pub fn given(given: &Triangles, origin: DVec3) -> Self {
        let mut normals = given.normals.clone();
        if normals.is_empty() {
            normals = vec![DVec3::ZERO; given.points.len()];
            for triangle in &given.triangles {
                let [a, b, c] = triangle.map(|index| given.points[index as usize]);
                triangle.iter().for_each(|&index| normals[index as usize] += (b - a).cross(c - a));
            }
        }
        let vertices =
            given.points.iter().zip(normals).map(|(&point, n)| Vertex::new(point - origin, n.normalize_or_zero()));
        Self::new(vertices.collect(), given.triangles.clone())
    }
}

impl Bounded<'_> {
    fn walk(&self, uses: &[EdgeUse]) -> Result<Vec<Corner>, Failure> {
        let mut corners =
            Vec::with_capacity(uses.iter().map(|used| self.polylines[used.edge as usize].points.len()).sum());
        let ends = |used: &EdgeUse| {
            let points = &self.polylines[used.edge as usize].points;
            points.first().zip(points.last()).map(|(&a, &b)| if used.forward { [a, b] } else { [b, a] })
        };
        let mut rest = uses
            .iter()
            .map(|used| Some((*used, ends(used)?)))
            .collect::<Option<Vec<_>>>()
            .ok_or("one of its edges cannot be read")?;
        for index in 0..rest.len() {
            // Some exporters list a loop's edges out of order, or with the wrong flag.
            if let Some(tip) =
                index.checked_sub(1).map(|before| rest[before].1[1]).filter(|&tip| tip != rest[index].1[0])
            {
                let choices = (index..rest.len().min(index + 200)).flat_map(|other| [(other, 0), (other, 1)]);
                let gap = |&(other, end): &(usize, usize)| rest[other].1[end].distance(tip);
                let best =
                    choices.min_by(|a, b| gap(a).total_cmp(&gap(b))).filter(|best| gap(best) < 0.01 * gap(&(index, 0)));
                if let Some((other, end)) = best {
                    rest.swap(index, other);
                    rest[index].0.forward ^= end == 1;
                    rest[index].1.rotate_left(end);
                }
            }
            let EdgeUse { edge, forward } = rest[index].0;
            let Polyline { points, bulges } = &self.polylines[edge as usize];
            for step in 0..points.len() - 1 {
                let (point, segment) =
                    if forward { (step, step) } else { (points.len() - 1 - step, points.len() - 2 - step) };
                let bulge = bulges.get(segment).copied().unwrap_or_default();
                corners.push(Corner { point: points[point], edge, bulge, ..Corner::default() });
            }
        }
        Ok(corners)
    }

    /// Each loop's corners, with the face on the left as seen against the surface's own normal.
    fn loops(&self, without_seams: bool) -> Result<Vec<Vec<Corner>>, Failure> {
        let mut loops = Vec::with_capacity(self.loops.len());
        for bound in self.loops {
            match bound {
                Loop::Edges(range) if without_seams => {
                    for uses in drop_seams(&self.uses[range.clone()]) {
                        loops.push(self.walk(&uses)?);
                    }
                }
                Loop::Edges(range) => loops.push(self.walk(&self.uses[range.clone()])?),
                Loop::Polygon(points) => {
                    loops.push(
                        points.iter().map(|&point| Corner { point, edge: NO_EDGE - 1, ..Corner::default() }).collect(),
                    );
                }
                Loop::Vertex(_) => {}
            }
        }
        for corners in &mut loops {
            corners.dedup_by(|next, kept| {
                let same = next.point == kept.point;
                if same {
                    *kept = *next;
                }
                same
            });
            if corners.len() > 1 && corners[0].point == corners[corners.len() - 1].point {
                corners.pop();
            }
        }
        loops.retain(|corners| corners.len() > 1);
        Ok(loops)
    }

    pub fn mesh(&self, origin: DVec3, tolerance: Tolerance) -> Result<FaceMesh, Failure> {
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
        if !flat.iter().flat_map(|ring| &ring.corners).all(|corner| corner.uv.is_finite()) {
            return Err("its boundary cannot be laid out on its surface");
        }
        let (mut rings, turned) = seam::close(&chart, flat)?;
        let filled = fill(&chart, &mut rings, tolerance)?;
        let mut mesh = FaceMesh::on_corners(&filled.corners, filled.triangles, origin)?;
        mesh.crumpled = !matches!(surface, Surface::Plane { .. })
            && mesh.area - mesh.area_along_normals() > CRUMPLE_SLACK * mesh.area + 1e-3;
        mesh.finer = wanting(&chart, &rings, &mesh, tolerance);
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

fn fill(chart: &Chart, rings: &mut [Ring], tolerance: Tolerance) -> Result<Filled, Failure> {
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
    let grid = Grid::new(chart, (low, high), tolerance);
    rings.iter_mut().for_each(|ring| grid.subdivide(chart, ring, tolerance));
    triangulate::fill(chart, rings, &grid.inner_points(rings), grid.scale, Some(tolerance))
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

/// The loops that remain of one when the edges that it runs along both ways are taken out.
fn drop_seams(uses: &[EdgeUse]) -> Vec<Vec<EdgeUse>> {
    let (mut loops, mut open) = (Vec::new(), Vec::<EdgeUse>::new());
    for &used in uses {
        match open.iter().position(|other| other.edge == used.edge && other.forward != used.forward) {
            Some(twin) => {
                loops.push(open.split_off(twin + 1));
                open.pop();
            }
            None => open.push(used),
        }
    }
    loops.push(open);
    loops
}
