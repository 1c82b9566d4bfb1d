//! The meshes against the exact surfaces. Distances are found here by a search that shares nothing with the mesher.

use glam::{DVec2, DVec3};
use hazmark_step::geometry::Surface;
use hazmark_step::{Body, Face, Tolerance};

use crate::{expected, load_case};

/// The nearest point's distance and normal, by a pattern search from the best node of a net.
fn nearest(surface: &Surface, net: &[(DVec2, DVec3)], cell: DVec2, point: DVec3) -> (f64, DVec3) {
    let distance = |uv: DVec2| surface.at(uv).point.distance(point);
    let [low, high] = [net[0].0 - cell / 2.0, net[net.len() - 1].0 + cell / 2.0];
    let polish = |mut uv: DVec2| {
        let mut step = cell;
        for _ in 0..60 {
            let around = (0..9).map(|i| uv + step * DVec2::new(f64::from(i % 3 - 1), f64::from(i / 3 - 1)));
            // Past its ends a spline stands still, and a search that strayed there would too.
            let around = around.map(|uv| uv.clamp(low, high));
            let (least, best) = around.map(|uv| (distance(uv), uv)).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
            if least < distance(uv) { uv = best } else { step /= 2.0 }
        }
        uv
    };
    let uv = surface.invert(point).unwrap_or_else(|| {
        let mut nodes: Vec<_> = net.iter().map(|(uv, at)| (at.distance_squared(point), *uv)).collect();
        nodes.select_nth_unstable_by(3, |a, b| a.0.total_cmp(&b.0));
        let first =
            nodes[..3].iter().map(|node| polish(node.1)).min_by(|a, b| distance(*a).total_cmp(&distance(*b))).unwrap();
        // A search that stopped at a closed surface's seam goes on from the seam's other side.
        let across = |axis: usize| {
            let mut uv = first;
            uv[axis] = (low + high - first)[axis];
            ((first - low).min(high - first)[axis] < cell[axis]).then(|| polish(uv))
        };
        [Some(first), across(0), across(1)]
            .into_iter()
            .flatten()
            .min_by(|a, b| distance(*a).total_cmp(&distance(*b)))
            .unwrap()
    });
    let patch = surface.at(uv);
    (distance(uv), patch.du.cross(patch.dv).normalize_or_zero())
}

fn domain(surface: &Surface) -> [(f64, f64); 2] {
    let wide = (-150.0, 150.0);
    match surface {
        Surface::Spline(spline) => spline.knots.each_ref().map(|knots| knots.domain()),
        Surface::Revolution { profile, .. } => [(0.0, std::f64::consts::TAU), profile.domain().unwrap_or(wide)],
        Surface::Extrusion { profile, .. } => [profile.domain().unwrap_or(wide), wide],
        Surface::Offset { base, .. } => domain(base),
        _ => [wide; 2],
    }
}

/// The greatest distance of the triangles from the surface, and the greatest angle between their normals and its own.
fn worst(body: &Body, face: &Face, surface: &Surface, tolerance: Tolerance) -> (f64, f64) {
    let [(u0, u1), (v0, v1)] = domain(surface);
    let cell = DVec2::new(u1 - u0, v1 - v0) / 40.0;
    let nodes = (0..1600).map(|i| DVec2::new(u0, v0) + cell * (DVec2::new(f64::from(i % 40), f64::from(i / 40)) + 0.5));
    let net: Vec<_> = nodes.map(|uv| (uv, surface.at(uv).point)).collect();
    let (mut chord, mut angle) = (0.0f64, 0.0f64);
    let triangles = body.face_triangles(face);
    let stride = if surface.invert(DVec3::ZERO).is_some() { 1 } else { triangles.len().div_ceil(60).max(1) };
    for &triangle in triangles.iter().step_by(stride) {
        let [a, b, c] = body.corners(triangle).map(|corner| corner + body.origin);
        for point in [(a + b) / 2.0, (b + c) / 2.0, (c + a) / 2.0, (2.0 * a + b + c) / 4.0] {
            chord = chord.max(nearest(surface, &net, cell, point).0);
        }
        let (distance, normal) = nearest(surface, &net, cell, (a + b + c) / 3.0);
        chord = chord.max(distance);
        // A triangle narrower than a few chords has no direction worth the name.
        let doubled = (b - a).cross(c - a);
        if doubled.length() / a.distance(b).max(b.distance(c)).max(c.distance(a)) > 3.0 * tolerance.chord_mm() {
            angle = angle.max(doubled.angle_between(normal).min(doubled.angle_between(-normal)));
        }
    }
    (chord, angle)
}

#[test]
fn triangles_keep_the_chord_and_the_angle() {
    let (mut failures, mut curved) = (Vec::new(), 0);
    for (chord_mm, angle_rad) in [(0.1, 0.35), (0.03, 1.0), (1.0, 0.2)] {
        let tolerance = Tolerance::new(chord_mm, angle_rad).unwrap();
        for name in expected().keys() {
            // The mesh keeps the file's edges, so it is as far off the surface as the file puts them.
            let chord_mm = chord_mm + if name == "edges-off-surface.step" { 0.01 * 2f64.sqrt() } else { 0.0 };
            for body in &load_case(name, tolerance).unwrap().bodies {
                for (face, surface) in body.faces.iter().filter_map(|face| Some((face, face.surface.as_ref()?))) {
                    let (chord, angle) = worst(body, face, surface, tolerance);
                    curved += usize::from(chord > chord_mm / 10.0);
                    if chord > chord_mm || angle > angle_rad {
                        failures
                            .push(format!("{name} #{}: {chord:.3} of {chord_mm}, {angle:.2} of {angle_rad}", face.id));
                    }
                }
            }
        }
    }
    assert!(curved > 100);
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn edges_keep_the_chord() {
    let tolerance = Tolerance::new(0.05, 0.8).unwrap();
    for name in expected().keys() {
        for body in &load_case(name, tolerance).unwrap().bodies {
            for (edge, curve) in body.edges.iter().filter_map(|edge| Some((edge, edge.curve.as_ref()?))) {
                for [a, b] in body.segments(edge) {
                    let middle = (a + b) / 2.0 + body.origin;
                    let t = curve.invert(middle);
                    let distance = (-50..=50).map(|i| curve.at(t + f64::from(i) * 1e-3).0.distance(middle));
                    assert!(distance.fold(f64::MAX, f64::min) <= 0.05, "{name} #{}", edge.id);
                }
            }
        }
    }
}

#[test]
fn normals_come_from_the_surface_and_point_outwards() {
    let spheres = expected().into_iter().map(|(name, _)| name).filter(|name| name.starts_with("sphere"));
    let mut checked = 0;
    for body in spheres.flat_map(|name| load_case(&name, Tolerance::default()).unwrap().bodies) {
        for face in &body.faces {
            let Some(Surface::Sphere { frame, .. }) = face.surface else { continue };
            for vertex in body.face_vertices(face) {
                let outwards = (vertex.point() + body.origin - frame.origin).normalize();
                let wanted = if face.same_sense { outwards } else { -outwards };
                assert!(vertex.unit_normal().as_dvec3().distance(wanted) < 0.01);
                checked += 1;
            }
        }
    }
    assert!(checked > 1000);
}
