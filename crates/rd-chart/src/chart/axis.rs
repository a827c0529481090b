use crate::number::extent;

/// The position on a log axis of 0 and of anything less: below that of any other number.
pub(crate) const OFF_SCALE: f64 = -1e300;

/// Which of a plot's axes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum AxisId {
    /// The horizontal axis.
    X,
    /// The vertical axis on the left.
    Y,
    /// A second vertical axis, which is drawn if [a layer is on it](super::Layer::on_right_axis).
    Right,
    /// The colour bar, which is drawn if the plot has [a heat map](super::Layer::heat_map).
    Z,
}

impl AxisId {
    pub(crate) const ALL: [Self; 4] = [Self::X, Self::Y, Self::Right, Self::Z];
}

/// Where a value lies along an axis: on a log axis, at its logarithm. An infinity stays as it is.
pub(crate) fn position(value: f64, log: bool) -> f64 {
    match log && value.is_finite() {
        true if value > 0.0 => value.log10(),
        true => OFF_SCALE,
        false => value,
    }
}

/// One axis of a plot. By default it is linear, and holds its layers with a little room to spare.
#[derive(Debug, Clone, Default)]
pub struct Axis {
    pub(crate) label: String,
    quantity: Option<String>,
    pub(crate) log: bool,
    /// Whether a log axis has its ticks at the powers of two.
    pub(crate) binary: bool,
    pub(crate) whole: bool,
    /// Values that it reaches, whatever the data.
    pub(crate) reaches: Vec<f64>,
    pub(crate) low: End,
    pub(crate) high: End,
    pub(crate) reversed: bool,
    pub(crate) ticks: Option<Vec<f64>>,
    /// Those of the ticks, in their order.
    pub(crate) tick_labels: Vec<String>,
}

/// Where an axis stops.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum End {
    /// A little beyond the data.
    #[default]
    Free,
    /// At this value, with no room to spare, unless the data go further.
    Flush(f64),
    /// At this value, though that crops the data.
    Fixed(f64),
}

impl Axis {
    /// The label may be empty.
    pub fn new(label: impl Into<String>) -> Self {
        Self::default().labelled(label)
    }

    /// The same axis with another label.
    #[must_use]
    pub fn labelled(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    /// The same axis with a name for what it measures. Panels give one range to axes of the same
    /// quantity, whatever their labels. An axis without a quantity is known by its label.
    #[must_use]
    pub fn measuring(self, quantity: impl Into<String>) -> Self {
        Self { quantity: Some(quantity.into()), ..self }
    }

    /// The same axis, logarithmic or linear.
    #[must_use]
    pub fn with_log(self, log: bool) -> Self {
        Self { log, ..self }
    }

    /// The same axis with its ticks at the powers of two or of ten, if it is logarithmic.
    #[must_use]
    pub fn with_powers_of_two(self, binary: bool) -> Self {
        Self { binary, ..self }
    }

    /// The same axis with ticks on whole numbers only.
    #[must_use]
    pub fn whole(self) -> Self {
        Self { whole: true, ..self }
    }

    /// The same axis, holding this value whatever the data.
    #[must_use]
    pub fn reaching(mut self, value: f64) -> Self {
        self.reaches.push(value);
        self
    }

    /// The same axis, starting exactly here unless a layer goes lower.
    #[must_use]
    pub fn starting_at(self, low: f64) -> Self {
        Self { low: End::Flush(low), ..self }
    }

    /// The same axis, ending exactly where these values do unless a layer goes further.
    #[must_use]
    pub fn spanning(self, values: impl IntoIterator<Item = f64>) -> Self {
        match extent(values) {
            // Values that agree to nine digits are one value, which spans nothing.
            (low, high) if high - low > 1e-9 * high.abs() => {
                Self { low: End::Flush(low), high: End::Flush(high), ..self }
            }
            _ => self,
        }
    }

    /// The same axis, cropped or stretched to run from `start` to `end`, which may be the smaller.
    #[must_use]
    pub fn with_range(self, start: f64, end: f64) -> Self {
        let [low, high] = [start.min(end), start.max(end)].map(End::Fixed);
        Self { low, high, reversed: end < start, ..self }
    }

    /// The same axis in another unit. An end or a tick that has no value in that unit is dropped.
    #[must_use]
    pub fn mapped(self, convert: impl Fn(f64) -> f64) -> Self {
        let one = |value: f64| Some(convert(value)).filter(|value| value.is_finite());
        let end = |end: End| match end {
            End::Free => End::Free,
            End::Flush(value) => one(value).map_or(End::Free, End::Flush),
            End::Fixed(value) => one(value).map_or(End::Free, End::Fixed),
        };
        let all = |values: &Vec<f64>| values.iter().copied().filter_map(one).collect::<Vec<_>>();
        let ticks = self.ticks.as_ref().map(all);
        let has_all_ticks = ticks.as_ref().map(Vec::len) == self.ticks.as_ref().map(Vec::len);
        let tick_labels = if has_all_ticks { self.tick_labels } else { Vec::new() };
        Self {
            low: end(self.low),
            high: end(self.high),
            reaches: all(&self.reaches),
            ticks,
            tick_labels,
            ..self
        }
    }

    /// The same axis with ticks at just these values. It reaches them, unless its range is fixed.
    #[must_use]
    pub fn with_ticks(self, ticks: Vec<f64>) -> Self {
        Self { ticks: Some(ticks), tick_labels: Vec::new(), ..self }
    }

    /// The same axis with texts in place of the numbers of [its ticks](Self::with_ticks), in their order.
    #[must_use]
    pub fn with_tick_labels(self, tick_labels: Vec<String>) -> Self {
        Self { tick_labels, ..self }
    }

    /// The same axis, with room for all that `other` would hold but for a fixed range.
    #[must_use]
    pub fn widened_to(mut self, other: &Self) -> Self {
        let outer = |own: End, other: End, pick: fn(f64, f64) -> f64| match (own, other) {
            (End::Flush(own), End::Flush(other)) => End::Flush(pick(own, other)),
            _ => own,
        };
        (self.low, self.high) =
            (outer(self.low, other.low, f64::min), outer(self.high, other.high, f64::max));
        self.reaches.extend(&other.reaches);
        self
    }

    /// Its label.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The lower end of its range, if that is fixed.
    pub fn fixed_low(&self) -> Option<f64> {
        if let End::Fixed(low) = self.low { Some(low) } else { None }
    }

    /// Whether it is logarithmic.
    pub fn is_log(&self) -> bool {
        self.log
    }

    /// The same axis, holding these values with no room to spare at an end that was free.
    pub(crate) fn filled_by(mut self, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = extent(values);
        let flush = Self::default().spanning([low, high].into_iter().filter(|end| end.is_finite()));
        let or = |own: End, other: End| if own == End::Free { other } else { own };
        (self.low, self.high) = (or(self.low, flush.low), or(self.high, flush.high));
        self.reaches.extend([low, high]);
        self
    }

    /// Whether the two can have one range.
    pub(crate) fn measures_the_same_as(&self, other: &Self) -> bool {
        let is_same = match (&self.quantity, &other.quantity) {
            (Some(own), Some(other)) => own == other,
            _ => self.label == other.label,
        };
        is_same && self.log == other.log
    }

    pub(crate) fn position(&self, value: f64) -> f64 {
        position(value, self.log)
    }
}
