//! Damages a file at random, and says what must hold of the result. The `fuzz` example shares this.

use hazmark_step::{Model, Summary};

const NUMBERS: [&str; 14] =
    ["0", "1", "7", "31", "45", "0.", "-1.", "1e-9", "0.5", "3000.", "1e11", "1e300", "$", "4000000000"];
const SYNTAX: [&[u8]; 12] = [b"'", b"(", b")", b",", b";", b"#", b"/*", b"*/", b"\\X2\\", b"\\S\\", b"\n", b"\xff\xfe"];

/// The first run of bytes from `from` on that pass the test.
fn run(bytes: &[u8], from: usize, within: impl Fn(&u8) -> bool) -> std::ops::Range<usize> {
    let start = from + bytes[from..].iter().take_while(|byte| within(byte)).count();
    let start = start + bytes[start..].iter().take_while(|byte| !within(byte)).count();
    start..start + bytes[start..].iter().take_while(|byte| within(byte)).count()
}

/// One change, chosen by three random numbers. Most leave a file that still parses and reaches the mesher.
pub fn mutate(bytes: &mut Vec<u8>, [kind, place, choice]: [usize; 3]) {
    let (at, other) = (place % (bytes.len() + 1), choice % (bytes.len() + 1));
    let number = |byte: &u8| byte.is_ascii_digit() || *byte == b'.';
    let keyword = |byte: &u8| byte.is_ascii_uppercase() || *byte == b'_';
    let (range, with) = match kind % 10 {
        0..4 => (run(bytes, at, number), NUMBERS[choice % NUMBERS.len()].into()),
        4 | 5 => (run(bytes, at, number), bytes[run(bytes, other, number)].to_vec()),
        6 => (run(bytes, at, keyword), bytes[run(bytes, other, keyword)].to_vec()),
        7 => match bytes[at..].windows(3).position(|flag| flag == b".T." || flag == b".F.") {
            Some(offset) => (at + offset + 1..at + offset + 2, vec![bytes[at + offset + 1] ^ b'T' ^ b'F']),
            None => return,
        },
        8 => (at..at, SYNTAX[choice % SYNTAX.len()].to_vec()),
        _ => (at..(at + choice % 40).min(bytes.len()), Vec::new()),
    };
    bytes.splice(range, with);
}

pub fn check(model: &Model) -> Result<(), String> {
    if let Some(caught) = model.problems.iter().find(|problem| problem.message.contains("could not be triangulated")) {
        return Err(format!("the triangulation panicked: {caught}"));
    }
    if !Summary::of(model).area_mm2.is_finite() {
        return Err("the area is not finite".into());
    }
    let mut empty = model.bodies.iter().flat_map(|body| &body.faces).filter(|face| face.triangles.is_empty());
    let silent = empty.find(|face| model.problems.iter().all(|problem| problem.id != Some(face.id)));
    silent.map_or(Ok(()), |face| Err(format!("face #{} is lost silently", face.id)))
}
