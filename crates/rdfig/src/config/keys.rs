//! The keys outside the figures. Those of the figures belong to their kinds, in `rd-plot`.

use std::sync::LazyLock;

use rd_core::{FiniteSource, Model};
use rd_input::Separator;
use rd_plot::{Domain, Format, Key, Kind, Preset, Style, Typeface, Value};

pub(super) const SECTIONS: [&str; 6] = ["output", "style", "defaults", "source", FIGURE, VALUE];
pub(super) const FIGURE: &str = "figure";
pub(super) const VALUE: &str = "value";
pub(super) const RANGE: [&str; 4] = ["from", "to", "points", "spacing"];
pub(super) const SPACINGS: &[&str] = &["linear", "log"];
pub(super) const MEASURES: &[&str] = &["hamming", "absolute", "squared"];

/// The keys of a figure that hold other figures and tables, not values.
pub(crate) const LIKE: &str = "like";
pub(super) const WITH: &str = "with";
pub(super) const OF: &str = "of";
pub(super) const SERIES: &str = "series";
pub(super) const MARK: &str = "mark";
pub(super) const INSET: &str = "inset";
/// A series' key, and its other spelling.
pub(super) const COLOUR: [&str; 2] = ["colour", "color"];

pub(crate) fn output() -> [Key; 3] {
    [
        Key::new("directory", "Where the files go, relative to this file", Domain::Label),
        Key::new("formats", "The files to write for each figure", Domain::Choice(Format::NAMES)),
        Key::new("dpi", "The resolution of a PNG", Domain::Whole(30, 2400))
            .or(Value::Number(300.0)),
    ]
}

pub(crate) fn style() -> [Key; 8] {
    let (least_size, greatest_size) = Style::TYPE_SIZES;
    [
        Key::new("preset", "The size and type that suit a venue", Domain::Choice(Preset::NAMES))
            .or(Value::Text(Preset::default().name().into())),
        Key::new("font", "The typeface, if not the preset's", Domain::Choice(Typeface::NAMES)),
        Key::new(
            "type_size",
            "The size of titles and axis labels in points, if not the preset's",
            Domain::Number(least_size, greatest_size),
        ),
        Key::new(
            "theme",
            "Colours for a light or a dark page; by default, those that suit the background",
            Domain::Choice(&["light", "dark"]),
        ),
        Key::new("background", "A colour, or \"transparent\"", Domain::Background),
        Key::new("palette", "The colours of the curves, in turn", Domain::Palette),
        Key::new("grid_lines", "Draw a grid behind the curves", Domain::Switch)
            .or(Value::Switch(true)),
        Key::new("greyscale", "Draw in black and grey only", Domain::Switch)
            .or(Value::Switch(false)),
    ]
}

/// `pmf`, `measure`, `values` and `matrix`. The domains are those of one item.
pub(super) fn source() -> [Key; 4] {
    [
        Key::new("pmf", "The probability of each source symbol", Domain::Number(0.0, 1.0)),
        Key::new("measure", "How a reproduction is charged", Domain::Choice(MEASURES)),
        Key::new(
            "values",
            "The value of each symbol, for the absolute and squared measures",
            Domain::Number(-1e40, 1e40),
        ),
        Key::new(
            "matrix",
            "The cost of each reproduction of each symbol: rows, or the name of a CSV file",
            Domain::Number(-FiniteSource::MAX_ENTRY, f64::INFINITY),
        ),
    ]
}

/// `model`. Each model's parameters are keys beside it.
pub(super) fn model() -> Key {
    static NAMES: LazyLock<Vec<&str>> =
        LazyLock::new(|| Model::NAMED.iter().map(|model| model.name()).collect());
    Key::new("model", "A source by name, in place of a pmf", Domain::Choice(&NAMES))
}

pub(crate) fn parameters(model: &Model) -> Vec<Key> {
    model.parameters().iter().map(Key::from).collect()
}

pub(super) fn write() -> Key {
    let help = "False for a figure that is only a part of others, and has no files of its own";
    Key::new("write", help, Domain::Switch).or(Value::Switch(true))
}

/// A new series' `data`, and the keys that choose its columns. Their domains are not used.
pub(super) fn data() -> [Key; 10] {
    [
        ("data", "The name of a CSV or JSON file, or rows such as [[100, 0.55], [200, 0.52]]"),
        ("x", "The name or the number of the column of x; by default the first column of numbers"),
        ("y", "The name or the number of the column of y; by default the next column of numbers"),
        ("error", "The name or the number of the column with half the height of each error bar"),
        ("lower", "The name or the number of the column with the lower end of each interval in y"),
        ("upper", "The name or the number of the column with the upper end of each interval in y"),
        (
            "x_error",
            "The name or the number of the column with half the width of each error bar in x",
        ),
        (
            "x_lower",
            "The name or the number of the column with the lower end of each interval in x",
        ),
        (
            "x_upper",
            "The name or the number of the column with the upper end of each interval in x",
        ),
        (
            "group",
            "The name or the number of a column; each value in it gets a series, as ID/VALUE",
        ),
    ]
    .map(|(name, help)| Key::new(name, help, Domain::Label))
}

/// The keys that settle what a data file leaves in doubt.
pub(super) fn dialect() -> [Key; 3] {
    [
        Key::new(
            "separator",
            "What separates the cells of the data file; by default, the one that suits the most lines",
            Domain::Choice(Separator::NAMES),
        ),
        Key::new(
            "decimal",
            "The decimal mark of the data file; the other mark may then separate thousands",
            Domain::Choice(&["point", "comma"]),
        ),
        Key::new(
            "header_row",
            "The line of the data file that names its columns, from 1; 0 if it has no header",
            Domain::Whole(0, 1_000_000),
        ),
    ]
}

/// The signs that one of [`dialect`] takes beside their names.
pub(super) fn signs(key: &Key) -> &'static [&'static str] {
    match key.name() {
        "separator" => &[",", ";", "\t", "\\t", " ", "|"],
        "decimal" => &[".", ","],
        _ => &[],
    }
}

/// Each key of which some figure takes one value, with the widest range that any allows.
pub(super) fn defaults() -> Vec<Key> {
    let top = |key: &Key| match key.domain() {
        Domain::Number(_, most) => most,
        Domain::Whole(_, most) => most as f64,
        _ => 0.0,
    };
    let mut keys: Vec<Key> = Vec::new();
    for key in Kind::ALL.iter().flat_map(|&kind| kind.all_keys()).filter(Key::takes_shared_default)
    {
        let key = Key::new(key.name(), key.help(), key.domain());
        match keys.iter_mut().find(|seen| seen.name() == key.name()) {
            Some(seen) if top(&key) > top(seen) => *seen = key,
            Some(_) => {}
            None => keys.push(key),
        }
    }
    keys
}
