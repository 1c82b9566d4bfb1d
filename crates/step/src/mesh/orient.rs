//! Settles which side of a face is outside, where the file contradicts itself.

use crate::read::topology::BrepFace;

/// For each edge, how many more of its uses run forwards than backwards. In a sound shell that is 0 throughout.
pub fn balance(faces: &[BrepFace], edges: usize) -> Vec<i32> {
    let mut balance = vec![0; edges];
    for face in faces {
        face.uses
            .iter()
            .for_each(|used| balance[used.edge as usize] += if used.forward != face.reversed { 1 } else { -1 });
    }
    balance
}

/// A face's loops run against its `same_sense` flag. They are believed if they agree with the neighbours' loops.
pub fn loops_are_right(face: &BrepFace, balance: &[i32]) -> bool {
    2 * face.uses.iter().filter(|used| balance[used.edge as usize] == 0).count() > face.uses.len()
}
