//! Fills flat rings with triangles, and adds points until each side keeps the tolerance.

use glam::DVec2;
use spade::handles::{FixedFaceHandle, FixedVertexHandle, InnerTag};
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::chart::Chart;
use super::crossings::{MOST_CROSSINGS, add_across};
use super::rings::{Corner, Ring};
use super::tolerance::turn;
use super::{Failure, Tolerance, strip};
use crate::limits::FACE_POINTS;

const MOST_ROUNDS: usize = 14;
/// Refinement may multiply a face's points by this, and add `LEAST_ROOM` more.
const MOST_GROWTH: usize = 8;
const LEAST_ROOM: usize = 10_000;
/// Triangles of a region among which the largest is looked for.
const MOST_PROBED: usize = 64;

pub struct Filled {
    /// The rings' corners in order, then the inner points.
    pub corners: Vec<Corner>,
    /// Anticlockwise in (u, v).
    pub triangles: Vec<[u32; 3]>,
    /// The edges whose segments crossed others.
    pub crossing: Vec<u32>,
    /// The tolerance was not reached within the budget.
    pub coarse: bool,
}

#[derive(Clone, Copy)]
pub struct Site {
    pub at: Point2<f64>,
    pub corner: u32,
}

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.at
    }
}

pub type Cdt = ConstrainedDelaunayTriangulation<Site>;

struct Filler<'a> {
    chart: &'a Chart<'a>,
    rings: &'a [Ring],
    ring_bounds: Vec<(DVec2, DVec2)>,
    origin: DVec2,
    scale: DVec2,
    out: Filled,
}

pub fn fill(
    chart: &Chart,
    rings: &[Ring],
    inner: &[DVec2],
    scale: DVec2,
    tolerance: Option<Tolerance>,
) -> Result<Filled, Failure> {
    let mut corners = Vec::with_capacity(rings.iter().map(|ring| ring.corners.len()).sum::<usize>() + inner.len());
    rings.iter().for_each(|ring| corners.extend(&ring.corners));
    corners.extend(inner.iter().map(|&uv| Corner::on_surface(chart, uv)));
    let out = Filled { corners, triangles: Vec::new(), crossing: Vec::new(), coarse: false };
    let ring_bounds: Vec<_> = rings.iter().map(Ring::bounds).collect();
    let mut filler = Filler { chart, rings, origin: ring_bounds[0].0, ring_bounds, scale, out };
    if rings.len() == 1
        && inner.is_empty()
        && let Some(triangles) = filler.strip(tolerance)
    {
        return Ok(Filled { triangles, ..filler.out });
    }
    let mut cdt = filler.constrain()?;
    let mut inside = filler.classify(&cdt);
    // The grid is nearly fine enough, so a face that needs many times its points has no sound boundary.
    let most_points = FACE_POINTS.min(MOST_GROWTH * cdt.num_vertices() + LEAST_ROOM);
    let mut first_new = 0;
    for round in 0.. {
        let wanted = tolerance.map_or_else(Vec::new, |tolerance| filler.wanted(&cdt, &inside, first_new, tolerance));
        filler.out.coarse =
            !wanted.is_empty() && (round == MOST_ROUNDS || cdt.num_vertices() + wanted.len() > most_points);
        if wanted.is_empty() || filler.out.coarse {
            break;
        }
        first_new = filler.out.corners.len() as u32;
        for (near, corner) in wanted {
            filler.out.corners.push(corner);
            let site = filler.site(filler.out.corners.len() - 1);
            // A point on the boundary would open a crack to the next face.
            let on_boundary = match cdt.locate_with_hint(site.at, near) {
                spade::PositionInTriangulation::OnEdge(edge) => cdt.is_constraint_edge(edge.as_undirected()),
                other => !matches!(other, spade::PositionInTriangulation::OnFace(_)),
            };
            if !on_boundary {
                cdt.insert_with_hint(site, near).map_err(|_| OUT_OF_RANGE)?;
            }
        }
        inside = filler.classify(&cdt);
    }
    let kept = cdt.inner_faces().filter(|face| inside[face.index()]);
    filler.out.triangles.extend(kept.map(|face| face.vertices().map(|vertex| vertex.data().corner)));
    Ok(filler.out)
}

pub const OUT_OF_RANGE: Failure = "its boundary cannot be laid out on its surface";

impl Filler<'_> {
    fn site(&self, corner: usize) -> Site {
        // Adding and taking away a large number rounds off the noise, so that the two sides of a seam coincide.
        let at = (self.out.corners[corner].uv - self.origin) * self.scale + 65536.0 - 65536.0;
        Site { at: Point2::new(at.x, at.y), corner: corner as u32 }
    }

    fn uv(&self, at: Point2<f64>) -> DVec2 {
        DVec2::new(at.x, at.y) / self.scale + self.origin
    }

    fn strip(&self, tolerance: Option<Tolerance>) -> Option<Vec<[u32; 3]>> {
        let corners = &self.out.corners;
        let points: Vec<DVec2> = corners.iter().map(|corner| (corner.uv - self.origin) * self.scale).collect();
        let Some(tolerance) = tolerance else { return strip::fill(&points, false) };
        // Each triangle but the first meets the one before it along its last side.
        let strays =
            |&[a, _, c]: &[u32; 3]| split(self.chart, &corners[a as usize], &corners[c as usize], tolerance).is_some();
        strip::fill(&points, !self.chart.is_ruled()).filter(|triangles| !triangles[1..].iter().any(strays))
    }

    fn constrain(&mut self) -> Result<Cdt, Failure> {
        let (mut sides, mut first) = (Vec::with_capacity(self.out.corners.len()), 0);
        for count in self.rings.iter().map(|ring| ring.corners.len()) {
            sides.extend((0..count).map(|i| [first + i, first + if i + 1 == count { 0 } else { i + 1 }]));
            first += count;
        }
        let sites: Vec<Site> = (0..self.out.corners.len()).map(|corner| self.site(corner)).collect();
        sides.retain(|&[a, b]| sites[a].at != sites[b].at);
        let mut crossed = false;
        let cdt = Cdt::try_bulk_load_cdt(sites.clone(), sides.clone(), |_| crossed = true).map_err(|_| OUT_OF_RANGE)?;
        if !crossed {
            return Ok(cdt);
        }
        let mut cdt = Cdt::new();
        let handles: Result<Vec<_>, _> = sites.iter().map(|&site| cdt.insert(site)).collect();
        let handles = handles.map_err(|_| OUT_OF_RANGE)?;
        let mut crossings_left = MOST_CROSSINGS;
        for &[a, b] in &sides {
            if cdt.can_add_constraint(handles[a], handles[b]) {
                cdt.add_constraint(handles[a], handles[b]);
                continue;
            }
            let others =
                cdt.get_conflicting_edges_between_vertices(handles[a], handles[b]).flat_map(|edge| edge.vertices());
            let ends = others.map(|vertex| vertex.data().corner as usize).chain([a]);
            self.out.crossing.extend(ends.map(|corner| self.out.corners[corner].edge));
            let before = cdt.num_vertices();
            add_across(&mut cdt, handles[a], handles[b], &mut crossings_left)?;
            for vertex in cdt.fixed_vertices().skip(before) {
                let site = cdt.vertex_data_mut(vertex);
                site.corner = self.out.corners.len() as u32;
                self.out.corners.push(Corner::on_surface(self.chart, self.uv(site.at)));
            }
        }
        sides.into_iter().for_each(|[a, b]| self.stitch(&cdt, handles[a], handles[b]));
        Ok(cdt)
    }

    /// A split side has points that the face beyond it lacks. Triangles without width close the cracks.
    fn stitch(&mut self, cdt: &Cdt, start: FixedVertexHandle, end: FixedVertexHandle) {
        let place = |vertex| DVec2::from(<[f64; 2]>::from(cdt.vertex(vertex).position()));
        let corner = |vertex| cdt.vertex(vertex).data().corner;
        let mut here = start;
        while here != end && !cdt.exists_constraint(here, end) {
            let (way, left) = ((place(end) - place(here)).normalize(), place(end).distance(place(here)));
            let onwards =
                cdt.vertex(here).out_edges().filter(|edge| edge.is_constraint_edge()).map(|edge| edge.to().fix());
            let aligned = |next: &FixedVertexHandle| (place(*next) - place(here)).normalize().dot(way);
            let next = onwards
                .filter(|&next| place(end).distance(place(next)) < left)
                .max_by(|a, b| aligned(a).total_cmp(&aligned(b)));
            let Some(next) = next else { return };
            self.out.triangles.push([corner(here), corner(end), corner(next)]);
            here = next;
        }
    }

    /// Whether each triangle is in the face. One test of a large triangle settles each walled region.
    fn classify(&self, cdt: &Cdt) -> Vec<bool> {
        let (mut inside, mut seen) = (vec![false; cdt.num_all_faces()], vec![false; cdt.num_all_faces()]);
        let mut region: Vec<FixedFaceHandle<InnerTag>> = Vec::with_capacity(seen.len());
        for start in cdt.fixed_inner_faces() {
            if std::mem::replace(&mut seen[start.index()], true) {
                continue;
            }
            region.clear();
            region.push(start);
            let (mut next, mut open, mut largest) = (0, false, (f64::MIN, start));
            while let Some(&handle) = region.get(next) {
                next += 1;
                let face = cdt.face(handle);
                if next <= MOST_PROBED && face.area() > largest.0 {
                    largest = (face.area(), handle);
                }
                for edge in face.adjacent_edges().into_iter().filter(|edge| !edge.is_constraint_edge()) {
                    match edge.rev().face().as_inner() {
                        Some(other) if !std::mem::replace(&mut seen[other.index()], true) => region.push(other.fix()),
                        Some(_) => {}
                        None => open = true,
                    }
                }
            }
            let probe = self.uv(cdt.face(largest.1).center());
            let holds = |(ring, (low, high)): &(&Ring, &(DVec2, DVec2))| {
                probe.cmpge(*low).all() && probe.cmple(*high).all() && ring.contains(probe)
            };
            if !open && self.rings.iter().zip(&self.ring_bounds).filter(holds).count() % 2 == 1 {
                region.iter().for_each(|face| inside[face.index()] = true);
            }
        }
        inside
    }

    /// The middles of the inner sides that break the tolerance, among those with a corner from `first_new` on.
    /// Each comes with an end of its side, which spares a walk across the face to find it.
    fn wanted(
        &self,
        cdt: &Cdt,
        inside: &[bool],
        first_new: u32,
        tolerance: Tolerance,
    ) -> Vec<(FixedVertexHandle, Corner)> {
        let mut failing = Vec::new();
        for edge in cdt.undirected_edges().filter(|edge| !edge.is_constraint_edge()) {
            let ends = edge.vertices().map(|vertex| vertex.data().corner);
            if ends[0].max(ends[1]) < first_new || !inside[edge.as_directed().face().index()] {
                continue;
            }
            let [a, b] = ends.map(|end| &self.out.corners[end as usize]);
            if let Some(middle) = split(self.chart, a, b, tolerance) {
                failing.push((edge.length_2(), edge.fix(), middle));
            }
        }
        // One point a triangle is enough for a round, and keeps the new points apart.
        failing.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut touched = vec![false; if failing.is_empty() { 0 } else { inside.len() }];
        let mut middles = Vec::new();
        for (_, edge, middle) in failing {
            let edge = cdt.undirected_edge(edge).as_directed();
            let faces = [edge.face().index(), edge.rev().face().index()];
            if !faces.iter().any(|&face| touched[face]) {
                faces.iter().for_each(|&face| touched[face] = true);
                middles.push((edge.from().fix(), middle));
            }
        }
        middles
    }
}

/// The point to add where the side from `a` to `b` strays too far from the surface.
pub fn split(chart: &Chart, a: &Corner, b: &Corner, tolerance: Tolerance) -> Option<Corner> {
    let (along, bend) = (b.surface.point - a.surface.point, turn(a.surface.normal, b.surface.normal));
    let middle = Corner::on_surface(chart, (a.uv + b.uv) / 2.0);
    let offset = middle.point - (a.surface.point + b.surface.point) / 2.0;
    let sag = offset.dot(middle.surface.normal).abs();
    // A side that crosses an inflection is furthest out at its quarters. The slopes at its ends show by how much.
    let skew = (along.dot(a.surface.normal) + along.dot(b.surface.normal)).abs() * 0.048;
    let too_bent = bend > 1.5 * tolerance.angle_rad() && sag > 0.1 * tolerance.sag();
    (sag + skew > tolerance.sag() * 1.04 || too_bent).then_some(middle)
}
