use std::fmt;

use rd_chart::{Datum, Ink, Layer, Look};

/// Points of the user's own, for [`Edits::with_data`](crate::Edits::with_data).
#[derive(Debug, Clone)]
pub struct Data {
    /// Each group's name with its points, which its copies share. Data without groups has one part.
    pub(super) parts: Vec<(Option<String>, Layer)>,
    /// What the groups are the values of.
    pub(super) grouped_by: String,
    pub(super) names: [String; 2],
    /// Of every number, so that a picture's description changes with any of them.
    digest: u64,
}

/// One point of [`Data`], with any intervals around it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Row {
    /// x, y and half the height of an error bar.
    point: [f64; 3],
    /// The ends of an interval in x, and of one in y. They are NaN if it has none.
    ends: [[f64; 2]; 2],
}

fn is_number(value: f64) -> bool {
    value.abs() <= Data::LARGEST
}

impl Row {
    /// It is a gap if x or y is NaN or beyond [`Data::LARGEST`]. An interval with such an end is left out.
    pub fn new(x: f64, y: f64) -> Self {
        Self { point: [x, y, 0.0], ends: [[f64::NAN; 2]; 2] }
    }

    /// The same row with an interval that reaches this far above and below y.
    #[must_use]
    pub fn with_error(mut self, error: f64) -> Self {
        self.point[2] = error;
        self
    }

    /// The same row with an interval between these two y, in place of an error.
    #[must_use]
    pub fn with_interval(mut self, lower: f64, upper: f64) -> Self {
        self.ends[1] = [lower, upper];
        self
    }

    /// The same row with an interval between these two x.
    #[must_use]
    pub fn with_x_interval(mut self, lower: f64, upper: f64) -> Self {
        self.ends[0] = [lower, upper];
        self
    }

    fn datum(self) -> Option<Datum> {
        let [x, y, error] = self.point;
        let mut datum = Datum::from((x, y)).with_error(if is_number(error) { error } else { 0.0 });
        let [across, up] = self.ends.map(|ends| ends.into_iter().all(is_number).then_some(ends));
        datum = across.map_or(datum, |[lower, upper]| datum.with_x_interval(lower, upper));
        datum = up.map_or(datum, |[lower, upper]| datum.with_interval(lower, upper));
        (is_number(x) && is_number(y)).then_some(datum)
    }

    fn add_to(self, digest: u64) -> u64 {
        let ends = self.ends.as_flattened();
        let ends = if ends.iter().all(|end| end.is_nan()) { &[] } else { ends };
        let bits = |value: &f64| if value.is_nan() { u64::MAX } else { value.to_bits() };
        self.point.iter().chain(ends).map(bits).fold(digest, mix)
    }
}

/// The multiplier is that of the hash FNV-1a; the rotation brings the high bits down.
fn mix(digest: u64, bits: u64) -> u64 {
    (digest ^ bits).wrapping_mul(0x0100_0000_01b3).rotate_left(29)
}

impl Data {
    /// The largest size of a number.
    pub const LARGEST: f64 = 1e100;
    /// The most groups in one series.
    pub const MAX_GROUPS: usize = 40;

    /// Each row is x, y and half the height of an error bar. A row is a gap if its x or y is NaN
    /// or beyond [`Self::LARGEST`]; if its error is, or is 0, it has no bar.
    pub fn new(rows: &[[f64; 3]]) -> Self {
        Self::of(rows.iter().map(|&[x, y, error]| Row::new(x, y).with_error(error)))
    }

    /// Likewise, from rows that may have any intervals.
    pub fn of(rows: impl IntoIterator<Item = Row>) -> Self {
        let (mut stretches, mut digest) = (vec![Vec::new()], 0);
        for row in rows {
            digest = row.add_to(digest);
            match (row.datum(), stretches.last_mut()) {
                (Some(datum), Some(stretch)) => stretch.push(datum),
                _ => stretches.push(Vec::new()),
            }
        }
        let layer = Layer::with_gaps("", Look::new(Ink::Foreground), stretches);
        Self {
            parts: vec![(None, layer)],
            grouped_by: String::new(),
            names: Default::default(),
            digest,
        }
    }

    /// One series for each value in a column, in this order. Under the id `runs`, the series for the
    /// value `fast` is `runs/fast`.
    pub fn grouped(column: &str, groups: impl IntoIterator<Item = (String, Vec<Row>)>) -> Self {
        let mut all = Self { parts: Vec::new(), grouped_by: column.into(), ..Self::new(&[]) };
        for (name, rows) in groups {
            let group = Self::of(rows);
            all.digest = name.bytes().map(u64::from).chain([group.digest]).fold(all.digest, mix);
            all.parts.extend(group.parts.into_iter().map(|(_, layer)| (Some(name.clone()), layer)));
        }
        all
    }

    /// The same data with names for x and y, which label axes that have no label.
    #[must_use]
    pub fn with_names(self, x: &str, y: &str) -> Self {
        Self { names: [x.into(), y.into()], ..self }
    }
}

impl fmt::Display for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let points: usize = self.parts.iter().map(|(_, layer)| layer.points().count()).sum();
        write!(f, "{points} points with the digest {:016x}", self.digest)
    }
}
