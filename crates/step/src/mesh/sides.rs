//! Finds the triangle sides that have no neighbour. Vertices count as one where their positions are the same.

use crate::Vertex;

type Key = [u32; 3];

fn key(vertex: &Vertex) -> Key {
    // Adding zero makes -0 the same as 0.
    vertex.position.map(|value| (value + 0.0).to_bits())
}

fn mix(value: u64) -> u64 {
    let product = u128::from(value) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}

/// The sides that an odd number of triangles use, as pairs of vertex indices.
pub fn open(vertices: &[Vertex], triangles: &[[u32; 3]]) -> Vec<[u32; 2]> {
    let sides = || triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    // In a closed mesh each side's hash comes twice and cancels, which spares the sorting.
    let hashes: Vec<u64> =
        vertices.iter().map(|v| key(v).iter().fold(1, |hash, &bits| mix(hash ^ u64::from(bits)))).collect();
    if sides().fold(0, |all, [a, b]| all ^ mix(hashes[a as usize].wrapping_add(hashes[b as usize]))) == 0 {
        return Vec::new();
    }
    let keyed = |side: [u32; 2]| {
        let [a, b] = side.map(|index| hashes[index as usize]);
        ([a.min(b), a.max(b)], side)
    };
    let mut all: Vec<_> = sides().map(keyed).collect();
    all.sort_unstable();
    all.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() % 2 == 1).map(|run| run[0].1).collect()
}
