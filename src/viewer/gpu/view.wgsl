// The 3D view. The structs mirror those of hazmark_workbench::draw. Every colour that leaves is premultiplied sRGB.

struct View {
    view_from_list: mat4x4f,
    clip_from_view: mat4x4f,
    planes: array<vec4f, 3>,
    size_px: vec2f,
    pixels_per_point: f32,
    pixel_mm: f32,
    near_mm: f32,
    far_mm: f32,
    perspective: f32,
}

struct Placement {
    @location(0) x: vec4f,
    @location(1) y: vec4f,
    @location(2) z: vec4f,
    @location(3) colour: vec4f,
    @location(4) tint: vec4f,
    @location(5) flags: u32,
}

const UNCUT = 1u;
const HATCHED = 2u;

@group(0) @binding(0) var<uniform> view: View;

// How far a point is beyond each section plane.
fn heights(point: vec3f) -> vec3f {
    let at = vec4f(point, 1.0);
    return vec3f(dot(view.planes[0], at), dot(view.planes[1], at), dot(view.planes[2], at));
}

fn cut(heights: vec3f) {
    if any(heights > vec3f(0.0)) {
        discard;
    }
}

fn placed(placement: Placement, mesh: vec4f) -> vec3f {
    return vec3f(dot(placement.x, mesh), dot(placement.y, mesh), dot(placement.z, mesh));
}

// Moved towards the eye by some pixels' width, so that a line wins against the faces that it lies on.
fn lifted(point: vec3f, pixels: f32) -> vec4f {
    let seen = (view.view_from_list * vec4f(point, 1.0)).xyz;
    let towards = select(vec3f(0.0, 0.0, 1.0), -seen, view.perspective > 0.0);
    return view.clip_from_view * vec4f(seen + towards * view.pixel_mm * pixels, 1.0);
}

fn premultiplied(colour: vec4f) -> vec4f {
    return vec4f(colour.rgb * colour.a, colour.a);
}

struct Face {
    // A highlight draws the same triangles again, and must land on the very same depths.
    @builtin(position) @invariant clip: vec4f,
    @location(0) normal: vec3f,
    @location(1) heights: vec3f,
    @location(2) @interpolate(flat) own: vec4f,
    @location(3) @interpolate(flat) given: vec4f,
    @location(4) @interpolate(flat) flags: u32,
}

@vertex
fn place_face(placement: Placement, @location(6) position: vec3f, @location(7) normal: vec4f, @location(8) colour: vec4f) -> Face {
    let point = placed(placement, vec4f(position, 1.0));
    let own = select(placement.colour, colour, colour.a > 0.0);
    var out: Face;
    out.clip = view.clip_from_view * (view.view_from_list * vec4f(point, 1.0));
    out.normal = (view.view_from_list * vec4f(placed(placement, vec4f(normal.xyz, 0.0)), 0.0)).xyz;
    out.heights = select(heights(point), vec3f(0.0), (placement.flags & UNCUT) != 0u);
    out.own = select(own, vec4f(mix(own.rgb, placement.tint.rgb, placement.tint.a), 1.0), placement.tint.a > 0.0);
    out.given = placement.colour;
    out.flags = placement.flags;
    return out;
}

// hazmark_figure::style::brightness and shade.
fn shaded(face: Face, colour: vec4f) -> vec4f {
    cut(face.heights);
    let unit = face.normal / max(length(face.normal), 1e-9);
    let normal = vec3f(unit.xy, abs(unit.z));
    let brightness = AMBIENT + KEY * max(dot(normal, KEY_DIRECTION), 0.0) + FILL * max(dot(normal, FILL_DIRECTION), 0.0) + HEAD * normal.z;
    return premultiplied(vec4f(min((BLACK_LEVEL + (1.0 - BLACK_LEVEL) * colour.rgb) * brightness, vec3f(1.0)), colour.a));
}

@fragment
fn solid(face: Face) -> @location(0) vec4f {
    if face.own.a < 1.0 {
        discard;
    }
    let stripe = (face.flags & HATCHED) != 0u && fract((face.clip.x + face.clip.y) / (9.0 * view.pixels_per_point)) < 0.22;
    return shaded(face, vec4f(face.own.rgb * select(1.0, CAP_FACTOR * CAP_FACTOR, stripe), 1.0));
}

@fragment
fn glass(face: Face) -> @location(0) vec4f {
    if face.own.a >= 1.0 {
        discard;
    }
    return shaded(face, face.own);
}

@fragment
fn wash(face: Face) -> @location(0) vec4f {
    return shaded(face, face.given);
}

@fragment
fn behind(face: Face) -> @location(0) vec4f {
    cut(face.heights);
    return premultiplied(face.given);
}

@fragment
fn nothing(face: Face) -> @location(0) vec4f {
    cut(face.heights);
    return vec4f(0.0);
}

struct Line {
    @builtin(position) clip: vec4f,
    @location(0) heights: vec3f,
    @location(1) @interpolate(flat) colour: vec4f,
    // For a stroke: along and across it in half widths from its start, and its length likewise.
    @location(2) @interpolate(linear) place: vec3f,
}

@vertex
fn place_edge(placement: Placement, @location(6) position: vec3f) -> Line {
    let point = placed(placement, vec4f(position, 1.0));
    return Line(lifted(point, 0.8), select(heights(point), vec3f(0.0), (placement.flags & UNCUT) != 0u), placement.colour, vec3f(0.0));
}

@fragment
fn edge(line: Line) -> @location(0) vec4f {
    cut(line.heights);
    return premultiplied(line.colour);
}

@vertex
fn place_stroke(@builtin(vertex_index) corner: u32, @location(0) start: vec3f, @location(1) end: vec3f, @location(2) colour: vec4f, @location(3) width: f32) -> Line {
    let half_px = width * view.pixels_per_point / 2.0;
    var a = lifted(start, 2.0 + 2.0 * half_px);
    var b = lifted(end, 2.0 + 2.0 * half_px);
    // An end behind the eye is brought to the near plane.
    let beyond = vec2f(a.w - a.z, b.w - b.z);
    let crossing = mix(a, b, beyond.x / select(beyond.x - beyond.y, 1.0, beyond.x == beyond.y));
    a = select(a, crossing, beyond.x < 0.0 && beyond.y > 0.0);
    b = select(b, crossing, beyond.y < 0.0 && beyond.x > 0.0);
    let run = (b.xy / b.w - a.xy / a.w) * view.size_px / 2.0;
    let along = select(vec2f(1.0, 0.0), run / max(length(run), 1e-9), length(run) > 1e-3);
    let at_end = corner >= 2u;
    let side = vec2f(select(-1.0, 1.0, at_end), f32(corner & 1u) * 2.0 - 1.0);
    let clip = select(a, b, at_end);
    let offset = (along * side.x + vec2f(-along.y, along.x) * side.y) * half_px * 2.0 / view.size_px;
    let halves = length(run) / half_px;
    let place = vec3f(select(0.0, halves, at_end) + side.x, side.y, halves);
    return Line(vec4f(clip.xy + offset * clip.w, clip.zw), heights(select(start, end, at_end)), colour, place);
}

fn rounded(line: Line) -> vec4f {
    cut(line.heights);
    if length(vec2f(line.place.x - clamp(line.place.x, 0.0, line.place.z), line.place.y)) > 1.1 {
        discard;
    }
    return premultiplied(line.colour);
}

@fragment
fn stroke(line: Line) -> @location(0) vec4f {
    return rounded(line);
}

@fragment
fn hidden_stroke(line: Line) -> @location(0) vec4f {
    return rounded(line) * 0.16;
}

@group(1) @binding(0) var sign_picture: texture_2d<f32>;
@group(1) @binding(1) var sign_sampler: sampler;

struct Sign {
    @builtin(position) clip: vec4f,
    @location(0) heights: vec3f,
    @location(1) uv: vec2f,
}

@vertex
fn place_sign(@builtin(vertex_index) corner: u32, @location(0) top_left: vec3f, @location(1) bottom_left: vec3f, @location(2) bottom_right: vec3f, @location(3) top_right: vec3f) -> Sign {
    let uv = vec2f(f32(corner >> 1u), f32(corner & 1u));
    let point = mix(mix(top_left, bottom_left, uv.y), mix(top_right, bottom_right, uv.y), uv.x);
    return Sign(lifted(point, 0.5), heights(point), uv);
}

@fragment
fn stuck_sign(stuck: Sign, @builtin(front_facing) front: bool) -> @location(0) vec4f {
    let colour = textureSample(sign_picture, sign_sampler, stuck.uv);
    cut(stuck.heights);
    return colour * f32(front);
}

@group(1) @binding(0) var depths: texture_depth_multisampled_2d;

@vertex
fn cover_view(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(f32(corner >> 1u) * 4.0 - 1.0, f32(corner & 1u) * 4.0 - 1.0, 0.0, 1.0);
}

fn depth_at(pixel: vec2i) -> f32 {
    return textureLoad(depths, clamp(pixel, vec2i(0), vec2i(view.size_px) - 1), 0);
}

// Darkens the near side of each jump in depth: the outlines of curved faces. Depth is linear across a flat face, so
// its second difference is only large at a jump.
@fragment
fn silhouette(@builtin(position) at: vec4f) -> @location(0) vec4f {
    let pixel = vec2i(at.xy);
    let here = depth_at(pixel);
    if here == 0.0 {
        discard;
    }
    let range = view.far_mm - view.near_mm;
    let per_pixel = view.pixel_mm * select(1.0 / range, here + view.near_mm / range, view.perspective > 0.0);
    let across = depth_at(pixel + vec2i(1, 0)) + depth_at(pixel - vec2i(1, 0));
    let down = depth_at(pixel + vec2i(0, 1)) + depth_at(pixel - vec2i(0, 1));
    return premultiplied(vec4f(EDGE, 0.4 * smoothstep(5.0, 12.0, (2.0 * here - min(across, down)) / per_pixel)));
}
