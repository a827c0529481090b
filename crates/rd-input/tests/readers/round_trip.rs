//! A random table, written in a random dialect, comes back equal or is refused.

use fastrand::Rng;
use rd_input::data::Options;

use crate::support::*;

const NAMES: [&str; 6] = ["n", "rate", "sd", "Eb/N0", "BER", "t_s"];
const TITLES: [&str; 6] = [
    "Results for p = 0.3 and D = 0.1",
    "# seed 7, 3 runs",
    "% sweep 1 to 3",
    "p,0.3",
    "Run 2; final",
    "",
];
const FOOTERS: [&str; 4] = ["Generated on 2026-03-01", "(2 rows)", "# done in 3 s; 0 errors", ""];
const LABELS: [&str; 5] = ["ok", "slow; redo", "so, so", "run 2 of 3", "café"];

/// How one file is written.
struct Dialect {
    separator: &'static str,
    decimal: char,
    grouper: Option<char>,
    quotes_all: bool,
    line_end: &'static str,
}

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

impl Dialect {
    fn random(rng: &mut Rng) -> Self {
        let decimal = pick(rng, &['.', '.', ',']);
        let separator = pick(rng, &[",", ", ", ";", "\t", " ", "   ", "|", " | "]);
        // `1.500,2` is the file of another table, as is a column of only such numbers as 1.500.
        let other = if decimal == '.' || separator.starts_with(',') { ',' } else { '.' };
        Self {
            separator,
            decimal,
            grouper: pick(
                rng,
                &[None, None, None, Some(' '), Some('\''), Some('\u{a0}'), Some(other)],
            )
            .filter(|&grouper| grouper != decimal),
            quotes_all: rng.u8(..8) == 0,
            line_end: pick(rng, &["\n", "\r\n", "\r"]),
        }
    }

    fn number(&self, number: f64) -> String {
        let text = number.abs().to_string();
        let (whole, decimals) = text.split_at(text.find('.').unwrap_or(text.len()));
        let mut written = String::from(if number < 0.0 { "-" } else { "" });
        for (at, digit) in whole.char_indices() {
            written.extend(self.grouper.filter(|_| at > 0 && (whole.len() - at) % 3 == 0));
            written.push(digit);
        }
        written + &decimals.replace('.', &self.decimal.to_string())
    }

    fn line(&self, cells: &[String]) -> String {
        let sign =
            self.separator.trim().chars().next().unwrap_or(self.separator.as_bytes()[0].into());
        let cell = |cell: &String| match self.quotes_all || cell.contains(sign) {
            true => format!("\"{cell}\""),
            false => cell.clone(),
        };
        cells.iter().map(cell).collect::<Vec<_>>().join(self.separator)
    }
}

fn column(rng: &mut Rng, rows: usize) -> Vec<f64> {
    let (most, scale) =
        (pick(rng, &[10, 1000, 20_000, 5_000_000]), pick(rng, &[1.0, 1.0, 10.0, 1e3, 1e5]));
    let least = pick(rng, &[0, 0, -most]);
    (0..rows).map(|_| f64::from(rng.i32(least..most)) / scale).collect()
}

/// The columns, whether a header names them, and the file.
fn table(rng: &mut Rng) -> (Vec<Vec<f64>>, bool, String) {
    let (dialect, rows, has_header) = (Dialect::random(rng), rng.usize(3..12), rng.u8(..4) > 0);
    let mut columns: Vec<Vec<f64>> = (0..rng.usize(2..6)).map(|_| column(rng, rows)).collect();
    if matches!(dialect.grouper, Some('.' | ',')) {
        columns.iter_mut().for_each(|column| column[rng.usize(..rows)] = rng.u8(..).into());
    }
    let label_at = (rng.u8(..3) == 0).then(|| rng.usize(..=columns.len()));
    let line = |mut cells: Vec<String>, label: &str| {
        label_at.inspect(|&at| cells.insert(at, label.into()));
        dialect.line(&cells)
    };
    let mut lines = Vec::new();
    if has_header {
        lines.extend((0..rng.usize(..3)).map(|_| pick(rng, &TITLES).to_owned()));
        lines.push(line(NAMES[..columns.len()].iter().map(|&name| name.into()).collect(), "note"));
    }
    for row in 0..rows {
        let cells = columns.iter().map(|column| dialect.number(column[row])).collect();
        lines.push(line(cells, pick(rng, &LABELS)));
        lines.extend((rng.u8(..10) == 0).then(|| pick(rng, &["", "# 1 2, 3"]).to_owned()));
    }
    lines.extend(rng.bool().then(|| pick(rng, &FOOTERS).to_owned()));
    (columns, has_header, lines.join(dialect.line_end))
}

#[test]
fn a_table_comes_back_equal_or_is_refused() {
    const TABLES: u64 = 10_000;
    let (mut doubted, mut misread) = (0, Vec::new());
    for seed in 0..TABLES {
        let rng = &mut Rng::with_seed(seed);
        let (columns, has_header, text) = table(rng);
        let bytes: Vec<u8> = match rng.u8(..4) {
            0 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => text.clone().into(),
        };
        let y = if has_header && rng.bool() { columns.len() - 1 } else { 1 };
        let names = if y > 1 { vec![NAMES[0], NAMES[y]] } else { Vec::new() };
        let points: Vec<_> = columns[0].iter().copied().zip(columns[y].iter().copied()).collect();
        match open(bytes, Options::default()).and_then(|file| series(&file, &names)) {
            Ok(series) if series.points == points => {}
            // Such a file has two readings, and the warning names the key that chooses.
            Ok(series)
                if ["set `decimal`", "set `separator`", "set header_row = 0 if"]
                    .iter()
                    .any(|key| series.warnings.contains(key)) =>
            {
                doubted += 1
            }
            Ok(series) => misread.push(format!(
                "seed {seed}:\n{}\n{series:?}",
                text.lines().collect::<Vec<_>>().join("\n").replace('\r', "\n")
            )),
            Err(_) => doubted += 1,
        }
    }
    misread.sort_by_key(String::len);
    assert!(
        misread.is_empty(),
        "{} misread:\n{}",
        misread.len(),
        misread[..misread.len().min(3)].join("\n\n")
    );
    assert!(doubted < TABLES / 20, "{doubted} tables were refused or doubted");
}
