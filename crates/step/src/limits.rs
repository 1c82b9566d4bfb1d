//! What a file may hold. Each limit is far above a real machine, and keeps a hostile file from exhausting the computer.

/// Bytes of one file on disk, and of its content once unpacked.
pub const FILE_BYTES: u64 = 2 << 30;
/// Bytes that an archive of any size may unpack to.
pub const UNPACKED_BYTES: u64 = 64 << 20;
/// What each packed byte adds to that. STEP text shrinks some 5 to 20 times, and a zip bomb 1,000 times.
pub const UNPACKED_PER_BYTE: u64 = 50;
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
/// Mesh points that a file of any size may take, at the default tolerance. A finer one raises this in step.
pub const FILE_POINTS: u64 = 500_000;
/// Mesh points that each byte of a file adds to that.
pub const POINTS_PER_BYTE: u64 = 4;
/// Mesh points of one file, whatever its size and the tolerance.
pub const MOST_POINTS: u64 = 500_000_000;
/// The least chord as a share of an edge's or a face's own length: as a rule, and in a file past its mesh points.
pub const LEAST_CHORD_SHARES: [f64; 2] = [1e-6, 1e-3];
/// Distance of a face's edges from its surface, in millimetres.
pub const OFF_SURFACE_MM: f64 = 1000.0;
/// Distance of a point from the origin, in millimetres.
pub const COORDINATE_MM: f64 = 1e12;
