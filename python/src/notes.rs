//! The notes of many points, as a list that a person can read.

use crate::columns::Column;
use crate::grid::Grid;

/// Notes that differ only in their numbers.
struct Family<'a> {
    first: &'a str,
    /// The point that has `first`.
    row: usize,
    count: usize,
    is_one_text: bool,
}

fn without_numbers(note: &str) -> impl Iterator<Item = u8> {
    note.bytes().filter(|byte| !matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'e' | b'/'))
}

/// The first note of each family. Unless it holds at every point, it says where it does.
pub(crate) fn summary(grid: &Grid, notes: &Column) -> Vec<String> {
    let mut families: Vec<Family> = Vec::new();
    for row in 0..grid.size() {
        for note in notes.texts_in(row) {
            let is_alike = |family: &&mut Family| {
                family.first == note || without_numbers(family.first).eq(without_numbers(note))
            };
            match families.iter_mut().find(is_alike) {
                Some(family) => {
                    family.count += 1;
                    family.is_one_text &= family.first == note;
                }
                None => families.push(Family { first: note, row, count: 1, is_one_text: true }),
            }
        }
    }
    let sentence = |Family { first, row, count, is_one_text }| {
        let at = grid.point(row).coordinates();
        match count {
            _ if is_one_text && count == grid.size() => String::from(first),
            1 => format!("At {at}: {first}"),
            _ => format!("At {at}: {first} Likewise at {} more of the points.", count - 1),
        }
    };
    families.into_iter().map(sentence).collect()
}
