//! A short code as its Hamming cube and as the table of its encoder.

use rd_chart::{Cell, Diagram, Ink, Layer, Look, Table, Tag};
use rd_core::{Codebook, Encoding};

use crate::number::result;

/// A cube of more dimensions cannot be read.
pub(crate) const MAX_LENGTH: usize = 4;

/// For each length, the width and height in ems at which the words stand clear of the edges.
const LEAST_SIZES: [[f64; 2]; MAX_LENGTH] = [[10.0, 3.0], [10.0, 8.0], [17.0, 14.0], [24.0, 22.0]];

/// The direction of each bit, from the last. Four bits make the octagonal view of the 4-cube, in
/// which no edge passes near a word that it does not join.
fn directions(n: usize) -> Vec<(f64, f64)> {
    match n {
        4 => [0.0, 45.0, 90.0, 135.0]
            .map(|degrees: f64| (degrees.to_radians().cos(), degrees.to_radians().sin()))
            .to_vec(),
        _ => [(1.0, 0.0), (0.0, 1.0), (0.52, 0.38)][..n].to_vec(),
    }
}

/// Each word in the colour of its codeword, with an arrow to it.
pub(crate) fn cube(code: &Codebook) -> Diagram {
    let (n, directions) = (code.length(), directions(code.length()));
    let corner = |word: usize| {
        let set = directions.iter().enumerate().filter(|(bit, _)| word >> bit & 1 == 1);
        set.fold((0.0, 0.0), |sum, (_, step)| (sum.0 + step.0, sum.1 + step.1))
    };
    let nodes = code.encodings().map(|row| {
        let is_codeword = row.word == row.codeword;
        (Tag::new(code.word_bits(row.word), Ink::Palette(row.index), is_codeword), corner(row.word))
    });
    Diagram::new(nodes, LEAST_SIZES[n - 1])
        .with_edges((0..1 << n).flat_map(|word| (0..n).map(move |bit| [word, word | 1 << bit])))
        .with_arrows(code.encodings().map(|row| [row.word, row.codeword]))
}

/// What the encoder does with each word.
pub(crate) fn table(code: &Codebook) -> Table {
    let n = code.length();
    let rarest = code.encodings().map(|row| row.probability).fold(1.0, f64::min);
    let decimals = if n > 3 || rarest < 0.005 { 4 } else { 3 };
    let body = code.encodings().map(|row| {
        let probability = if rarest < 0.0005 {
            format!("${}$", result(row.probability, 3))
        } else {
            format!("{:.decimals$}", row.probability)
        };
        let distortion = match (row.word ^ row.codeword).count_ones() as usize {
            0 => "0".to_owned(),
            errors if errors == n => "1".to_owned(),
            errors => format!("{errors}/{n}"),
        };
        let index = Some(code.index_bits(row.index)).filter(|bits| !bits.is_empty());
        [
            Cell::Text(code.word_bits(row.word)),
            Cell::Text(probability),
            Cell::Tag(Tag::new(code.word_bits(row.codeword), Ink::Palette(row.index), true)),
            Cell::Text(index.unwrap_or("–".into())),
            Cell::Text(distortion),
        ]
    });
    let column = |id, value: fn(Encoding) -> f64| {
        let points = code.encodings().map(|row| (row.word as f64, value(row)));
        Layer::new(id, Look::new(Ink::Foreground), points)
    };
    Table::new(["Word", "Probability", "Codeword", "Index", "Distortion"], body).with_series(vec![
        column("probability", |row| row.probability),
        column("codeword", |row| row.codeword as f64),
        column("distortion", |row| row.distortion),
    ])
}
