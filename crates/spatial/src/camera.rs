//! Moves a [`Camera`]. Each function returns a new one. See [`Lens`](crate::Lens) for matrices and rays.

use glam::{DMat3, DQuat, DVec2, DVec3, dvec2};
use hazmark_record::spatial::{Camera, Up};
use hazmark_step::{Bounds, Model};

/// Distance over height of a new camera: a field of view of about 22 degrees, which distorts little.
const DISTANCE_PER_HEIGHT: f64 = 2.6;
const HEIGHTS_MM: (f64, f64) = (1e-3, 1e9);

/// The share of a picture's width and height that a fit fills.
pub const FILL: DVec2 = dvec2(0.9, 0.88);
/// Leaves a column free on either side.
pub const FILL_WITH_CALLOUTS: DVec2 = dvec2(0.58, 0.88);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standard {
    Front,
    Back,
    Left,
    Right,
    Top,
    Bottom,
    /// From the front, the right and above.
    Iso,
}

pub fn up_vector(up: Up) -> DVec3 {
    match up {
        Up::X => DVec3::X,
        Up::Y => DVec3::Y,
        Up::Z => DVec3::Z,
        Up::MinusX => DVec3::NEG_X,
        Up::MinusY => DVec3::NEG_Y,
        Up::MinusZ => DVec3::NEG_Z,
    }
}

/// The model's right, up and front.
pub fn model_axes(up: Up) -> [DVec3; 3] {
    let right = if matches!(up, Up::X | Up::MinusX) { DVec3::Y } else { DVec3::X };
    [right, up_vector(up), right.cross(up_vector(up))]
}

/// The camera's right, up and back, square to each other even where the stored vectors are not.
pub fn axes(camera: &Camera) -> [DVec3; 3] {
    let back = (DVec3::from(camera.eye) - DVec3::from(camera.target)).normalize_or(DVec3::Z);
    let right = DVec3::from(camera.up).cross(back).normalize_or(back.any_orthonormal_vector());
    [right, back.cross(right), back]
}

pub fn distance_mm(camera: &Camera) -> f64 {
    DVec3::from(camera.eye).distance(camera.target.into()).max(1e-6)
}

/// The same view for a picture of other proportions, which shows no less than before.
pub fn rebased(camera: &Camera, aspect: f64) -> Camera {
    let height_mm = camera.height_mm.max(HEIGHTS_MM.0) * (camera.aspect / aspect).max(1.0);
    Camera { height_mm, aspect, ..*camera }
}

/// Looks at the same target from the direction `towards_eye`, upright.
pub fn looking_from(camera: &Camera, towards_eye: DVec3, up: Up) -> Camera {
    let [_, sky, front] = model_axes(up);
    let back = towards_eye.normalize_or(front);
    let top = if back.cross(sky).length() < 1e-6 { -front * back.dot(sky) } else { sky.reject_from(back).normalize() };
    Camera { eye: (DVec3::from(camera.target) + back * distance_mm(camera)).into(), up: top.into(), ..*camera }
}

pub fn standard(camera: &Camera, view: Standard, up: Up) -> Camera {
    let [right, sky, front] = model_axes(up);
    let towards_eye = match view {
        Standard::Front => front,
        Standard::Back => -front,
        Standard::Left => -right,
        Standard::Right => right,
        Standard::Top => sky,
        Standard::Bottom => -sky,
        Standard::Iso => front + right * 0.8 + sky * 0.62,
    };
    looking_from(camera, towards_eye, up)
}

/// The first view of a model: [`Standard::Iso`] in perspective, fitted to the points.
pub fn overview(points: &[DVec3], up: Up, aspect: f64, fill: DVec2) -> Camera {
    let eye = [0.0, 0.0, 1000.0 * DISTANCE_PER_HEIGHT];
    let start = Camera { eye, target: [0.0; 3], up: [0.0, 1.0, 0.0], height_mm: 1000.0, aspect, perspective: true };
    fit_points(&standard(&start, Standard::Iso, up), points, aspect, fill)
}

/// Turns about `pivot` by a drag of `angles_rad` (right, down). The model follows the drag, and stops at the poles.
pub fn orbit(camera: &Camera, pivot: DVec3, angles_rad: DVec2, up: Up) -> Camera {
    let sky = up_vector(up);
    let [right, _, back] = axes(camera);
    let level = if back.cross(sky).length() < 1e-6 { right } else { sky.cross(back).normalize() };
    let elevation = back.dot(sky).clamp(-1.0, 1.0).asin();
    let limit = std::f64::consts::FRAC_PI_2;
    let rise = (elevation + angles_rad.y).clamp(-limit, limit) - elevation;
    let turn = DQuat::from_axis_angle(sky, -angles_rad.x) * DQuat::from_axis_angle(level, -rise);
    let moved = |point: [f64; 3]| (pivot + turn * (DVec3::from(point) - pivot)).into();
    Camera { eye: moved(camera.eye), target: moved(camera.target), up: (turn * back.cross(level)).into(), ..*camera }
}

/// Moves so that `grabbed`, or else the target, follows a drag.
pub fn pan(camera: &Camera, drag_px: DVec2, size_px: DVec2, grabbed: Option<DVec3>) -> Camera {
    let [right, up, back] = axes(camera);
    let size_px = size_px.max(DVec2::ONE);
    let mut pixel_mm = rebased(camera, size_px.x / size_px.y).height_mm / size_px.y;
    if let Some(point) = grabbed.filter(|_| camera.perspective) {
        pixel_mm *= (DVec3::from(camera.eye) - point).dot(back).abs() / distance_mm(camera);
    }
    let shift = (up * drag_px.y - right * drag_px.x) * pixel_mm;
    let moved = |point: [f64; 3]| (DVec3::from(point) + shift).into();
    Camera { eye: moved(camera.eye), target: moved(camera.target), ..*camera }
}

/// Magnifies by `factor`; `towards` stays at its pixel.
pub fn zoom(camera: &Camera, towards: DVec3, factor: f64) -> Camera {
    let height_mm = (camera.height_mm / factor).clamp(HEIGHTS_MM.0, HEIGHTS_MM.1);
    let moved = |point: [f64; 3]| towards.lerp(point.into(), height_mm / camera.height_mm).into();
    Camera { eye: moved(camera.eye), target: moved(camera.target), height_mm, ..*camera }
}

pub fn fit_bounds(camera: &Camera, bounds: &Bounds, aspect: f64, fill: DVec2) -> Camera {
    if bounds.is_empty() { *camera } else { fit_points(camera, &bounds.corners(), aspect, fill) }
}

/// Keeps the direction, and frames the points in the share `fill` of the picture.
pub fn fit_points(camera: &Camera, points: &[DVec3], aspect: f64, fill: DVec2) -> Camera {
    let [right, up, back] = axes(camera);
    let world_from_view = DMat3::from_cols(right, up, back);
    let points: Vec<DVec3> = points.iter().map(|&point| world_from_view.transpose() * point).collect();
    let bounds = Bounds::of(points.iter().copied());
    if bounds.is_empty() {
        return *camera;
    }
    let half = dvec2(aspect, 1.0) * fill / 2.0;
    // Each point, slid along the sides of the viewing pyramid to the depth of the target, bounds the picture there.
    let slope = if camera.perspective { half / DISTANCE_PER_HEIGHT } else { DVec2::ZERO };
    let (mut low, mut high) = (DVec2::INFINITY, DVec2::NEG_INFINITY);
    for point in &points {
        let spread = slope * (point.z - bounds.centre().z);
        (low, high) = (low.min(point.truncate() - spread), high.max(point.truncate() + spread));
    }
    let height_mm = ((high - low) / (2.0 * half)).max_element().max(bounds.size().z * 0.25).max(1.0);
    let target = world_from_view * ((low + high) / 2.0).extend(bounds.centre().z);
    let eye = target + back * height_mm * DISTANCE_PER_HEIGHT;
    Camera { eye: eye.into(), target: target.into(), up: up.into(), height_mm, aspect, ..*camera }
}

/// The camera at `share` (0 to 1) of a flight.
pub fn interpolate(from: &Camera, to: &Camera, share: f64) -> Camera {
    if share >= 1.0 {
        return *to;
    }
    let rotation = |camera: &Camera| {
        let [right, up, back] = axes(camera);
        DQuat::from_mat3(&DMat3::from_cols(right, up, back))
    };
    let turn = rotation(from).slerp(rotation(to), share);
    let scale = |a: f64, b: f64| a * (b / a).powf(share);
    let target = DVec3::from(from.target).lerp(to.target.into(), share);
    Camera {
        eye: (target + turn * DVec3::Z * scale(distance_mm(from), distance_mm(to))).into(),
        target: target.into(),
        up: (turn * DVec3::Y).into(),
        height_mm: scale(from.height_mm, to.height_mm),
        aspect: scale(from.aspect, to.aspect),
        perspective: to.perspective,
    }
}

/// Y or Z, whichever the model seems to stand on. STEP does not record this.
///
/// A machine rests on feet: flat faces at its lowest level that are spread wide.
pub fn guess_up(model: &Model) -> Up {
    let bounds = model.bounds();
    let slack_mm = bounds.diagonal() * 0.004;
    let footing = |axis: usize| {
        let low = |instance: &usize| model.instance_bounds(*instance).min[axis] < bounds.min[axis] + slack_mm;
        let mut feet = Bounds::EMPTY;
        for instance in (0..model.instances.len()).filter(low) {
            let (body, pose) = (model.body_of(instance), model.instances[instance].world_from_mesh);
            let down = body.vertices.iter().filter(|v| pose.transform_vector3(v.unit_normal().into())[axis] < -0.95);
            let points = down.map(|vertex| pose.transform_point3(vertex.point()));
            feet = feet.union(Bounds::of(points.filter(|point| point[axis] < bounds.min[axis] + slack_mm)));
        }
        let spread = feet.size() / bounds.size().max(DVec3::splat(1e-9));
        let at_origin = if bounds.min[axis].abs() < slack_mm { 0.3 } else { 0.0 };
        spread[(axis + 1) % 3] * spread[(axis + 2) % 3] + at_origin
    };
    if footing(1) > footing(2) + 0.1 { Up::Y } else { Up::Z }
}
