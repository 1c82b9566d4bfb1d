//! What a file may hold. Each limit is far above a real machine, and keeps a hostile file from exhausting the computer.

/// Bytes of one file on disk, and of its content once unpacked.
pub const FILE_BYTES: u64 = 2 << 30;
/// Entities in one file.
pub const ENTITIES: usize = 50_000_000;
/// Levels of assembly, files that refer to files included.
pub const ASSEMBLY_DEPTH: usize = 100;
/// Levels of geometry defined through other geometry, such as a trimmed curve of a composite curve.
pub const GEOMETRY_DEPTH: usize = 16;
/// Placed parts and assemblies, and likewise placed bodies.
pub const OCCURRENCES: usize = 2_000_000;
/// Files that one assembly is split over.
pub const LINKED_FILES: usize = 20_000;
/// Degree of a spline.
pub const SPLINE_DEGREE: usize = 31;
/// Segments of one composite curve, nested ones included.
pub const CURVE_SEGMENTS: usize = 10_000;
/// Points on one edge.
pub const EDGE_POINTS: usize = 20_000;
/// Points inside one face.
pub const FACE_POINTS: usize = 200_000;
/// Distance of a point from the origin, in millimetres.
pub const COORDINATE_MM: f64 = 1e12;
