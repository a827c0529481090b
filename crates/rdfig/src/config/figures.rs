//! The `[figure.NAME]` tables, and the `[defaults]` that fill them in.

use rd_input::{quoted, suggestion};
use rd_plot::{Count, Domain, Drawing, Edits, Figure, Key, Kind, Problem, Style, Value};

use super::data::DataFiles;
use super::report::Report;
use super::sources::Sources;
use super::tree::{Data, Entry, Node};
use super::{convert, edits, keys, parts};

const MAX_FIGURES: usize = 1000;
const MAX_NAME: usize = 64;

/// What all the figures of a config have in common.
pub(super) struct Shared<'a> {
    pub(super) defaults: Option<&'a Node>,
    pub(super) sources: &'a Sources,
    pub(super) style: Style,
    /// Only if PNGs are written.
    pub(super) dpi: Option<u32>,
}

impl Shared<'_> {
    fn convert(&self, report: &mut Report, key: &Key, node: &Node) -> Option<Value> {
        if key.domain() == Domain::Source {
            self.sources.select(report, key, node)
        } else {
            convert::value(report, key, node)
        }
    }
}

/// The figures that are written, and those that are not.
pub(super) fn check(
    report: &mut Report,
    root: &Node,
    table: Option<&Node>,
    shared: &Shared,
    files: &mut DataFiles,
) -> [Vec<(String, Figure)>; 2] {
    let entries = table.map(Node::entries).unwrap_or_default();
    if let Some(extra) = entries.get(MAX_FIGURES) {
        report.error(
            extra.place.clone(),
            format!("there are {} figures; the limit is {MAX_FIGURES}", entries.len()),
            None,
        );
        return Default::default();
    }
    let sound_defaults = check_defaults(report, shared);
    if entries.is_empty() && !report.has_errors() {
        let help = "add a table such as [figure.binary_entropy]; `rdfig init` writes a config with them all";
        report.error(
            super::report::Place { span: 0..0, ..root.place.clone() },
            "the config has no figures",
            Some(help.into()),
        );
    }
    let mut kinds = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        if let Some(twin) =
            entries[..index].iter().find(|earlier| earlier.key.eq_ignore_ascii_case(&entry.key))
        {
            let message = format!(
                "the names {} and {} differ only in case",
                quoted(&twin.key),
                quoted(&entry.key)
            );
            report.error(
                entry.place.clone(),
                message,
                Some("on macOS and Windows they would be the same file; rename one".into()),
            );
        }
        let is_named = check_name(report, entry);
        let has_kind =
            report.expect_table(&entry.node) && (is_named || entry.node.get("kind").is_some());
        kinds.push(has_kind.then(|| kind(report, entry, &entries[..index])).flatten());
    }

    let uses = parts::uses(report, entries);
    let mut figures: Vec<Option<Figure>> = vec![None; entries.len()];
    for index in parts::order(report, entries, &uses) {
        let (entry, Some(kind)) = (&entries[index], kinds[index]) else { continue };
        if let Some(given) = files.given_figure(&entry.key) {
            figures[index] = Some(given.clone());
            continue;
        }
        // A part with a mistake of its own has been reported, and the rest is still checked.
        let with_parts = uses[index].as_ref().and_then(|uses| {
            uses.iter().try_fold(Edits::default(), |edits, used| {
                let (name, part) = (&entries[used.part].key, figures[used.part].clone()?);
                Some(match used.key {
                    keys::OF if kind.takes_panels() => edits.with_panel(name, part),
                    keys::OF => edits,
                    _ => edits.with_overlay(name, part),
                })
            })
        });
        let is_whole = with_parts.is_some();
        let edits =
            edits::read(report, (&entry.key, &entry.node), files, with_parts.unwrap_or_default());
        figures[index] =
            figure(report, entry, (kind, edits.filter(|_| is_whole)), shared, &sound_defaults);
    }

    let (mut written, mut unwritten, key) = (Vec::new(), Vec::new(), keys::write());
    for (index, (entry, figure)) in entries.iter().zip(figures).enumerate() {
        let switch = entry.node.get(key.name());
        let off =
            switch.filter(|node| convert::value(report, &key, node) == Some(Value::Switch(false)));
        let is_used = || uses.iter().flatten().flatten().any(|used| used.part == index);
        if let Some(node) = off.filter(|_| !is_used()) {
            let message =
                format!("{} is false, and no other figure uses this one", quoted(&node.path));
            report.warn(None, &node.place, &message);
        }
        let list = if off.is_some() { &mut unwritten } else { &mut written };
        list.extend(figure.map(|figure| (entry.key.clone(), figure)));
    }
    [written, unwritten]
}

/// Checks each default, used or not, and returns the names of those without a mistake.
fn check_defaults(report: &mut Report, shared: &Shared) -> Vec<&'static str> {
    let Some(table) = shared.defaults else { return Vec::new() };
    let keys = keys::defaults();
    report.reject_unknown(table, keys.iter().map(Key::name));
    let mut is_sound = |key: &Key, node: &Node| {
        let is_several = node.items().len() > 1 || !node.entries().is_empty();
        let takes_a_list = matches!(
            key.domain(),
            Domain::Interval
                | Domain::Ticks
                | Domain::Levels
                | Domain::Ids
                | Domain::Labels
                | Domain::Steps
                | Domain::Place(_)
        );
        if is_several && !takes_a_list {
            report.refuse(
                node,
                "must be one value",
                Some("a list or a range goes in the figure's own table".into()),
            );
            return false;
        }
        shared.convert(report, key, node).is_some()
    };
    keys.iter()
        .filter(|key| table.get(key.name()).is_some_and(|node| is_sound(key, node)))
        .map(Key::name)
        .collect()
}

/// A name becomes a file name and a LaTeX key, so it must be plain on every system.
pub(super) fn check_name(report: &mut Report, entry: &Entry) -> bool {
    let name = entry.key.to_ascii_lowercase();
    let numbered_port = name.len() == 4
        && name.ends_with(|c: char| c.is_ascii_digit())
        && (name.starts_with("com") || name.starts_with("lpt"));
    let fault = if name.is_empty()
        || name.starts_with('-')
        || !name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c))
    {
        "may hold only the letters A to Z, digits, `_` and `-`, and must not start with `-`".into()
    } else if name.len() > MAX_NAME {
        format!("is too long; the limit is {MAX_NAME} characters")
    } else if numbered_port || ["con", "prn", "aux", "nul"].contains(&name.as_str()) {
        "is reserved for a device on Windows".into()
    } else {
        return true;
    };
    report.error(entry.place.clone(), format!("the name {} {fault}", quoted(&entry.key)), None);
    false
}

fn kind(report: &mut Report, entry: &Entry, earlier: &[Entry]) -> Option<Kind> {
    let stated = entry.node.get("kind");
    let name = match stated.map(|node| &node.data) {
        Some(Data::Text(name)) => name.trim(),
        Some(_) => "",
        None => &entry.key,
    };
    let kind = Kind::named(&name.to_ascii_lowercase());
    if kind.is_none() {
        let kinds = || Kind::every().map(Kind::name);
        // A `--set` may have misspelt the name of a figure that the file defines.
        let figures = earlier
            .iter()
            .filter(|_| entry.place.document > 0 && stated.is_none())
            .map(|figure| figure.key.as_str());
        let nearest = suggestion(name, kinds().map(|name| name as &str).chain(figures));
        let mend = stated
            .is_none()
            .then(|| "a figure with a name of your own needs a `kind` key".to_owned());
        let all = format!("the kinds are {}", kinds().collect::<Vec<_>>().join(", "));
        let help = nearest.into_iter().chain(mend).chain([all]).collect::<Vec<_>>().join("\n");
        report.error(
            stated.map_or(&entry.place, |node| &node.place).clone(),
            format!("unknown kind of figure {}", quoted(name)),
            Some(help),
        );
    }
    kind
}

fn figure(
    report: &mut Report,
    entry: &Entry,
    (kind, edits): (Kind, Option<Edits>),
    shared: &Shared,
    sound_defaults: &[&str],
) -> Option<Figure> {
    let (table, keys) = (&entry.node, keys::of_figure(kind));
    let others = ["kind", keys::WITH, keys::write().name(), keys::SERIES, keys::MARK, keys::INSET];
    let others = others.into_iter().chain(kind.takes_panels().then_some(keys::OF));
    report.reject_unknown(table, keys.iter().map(Key::name).chain(others));
    let any_default = |name: &str| {
        shared
            .defaults?
            .get(name)
            .filter(|_| keys.iter().any(|key| key.name() == name && key.count() == Count::One))
    };
    // The classical and tight bounds are binary by nature, so a default source passes them by. They
    // are what a figure of bounds draws, unless it names a model or a criterion that has no such.
    let stated = |name: &str| table.get(name).or(any_default(name));
    let is_binary = match stated("bounds").map(|node| &node.data) {
        Some(Data::Text(pair)) => !pair.trim().eq_ignore_ascii_case("best"),
        _ => {
            keys.iter().any(|key| key.name() == "bounds")
                && stated("criterion").is_none()
                && !any_default("source").is_some_and(|node| shared.sources.is_model(node))
        }
    };
    let default = |name: &str| any_default(name).filter(|_| name != "source" || !is_binary);
    // `p` and `source` exclude each other: the figure's own choice wins, then a default source.
    let node_of = |name: &str| match name {
        "p" if table.get("source").or(default("source")).is_some() => table.get(name),
        "source" if table.get("p").is_some() => table.get(name),
        _ => table.get(name).or(default(name)),
    };
    let mut settings = Vec::new();
    for (key, node) in keys.iter().filter_map(|key| Some((key, node_of(key.name())?))) {
        let (is_default, errors) = (table.get(key.name()).is_none(), report.error_count());
        let already_refused = is_default && !sound_defaults.contains(&key.name());
        let value = if already_refused { None } else { shared.convert(report, key, node) };
        if is_default && report.error_count() > errors {
            report.add_help(format!(
                "that is the range of [{}], which can set its own `{}`",
                table.path,
                key.name()
            ));
        }
        if is_default {
            report.default_reaches(node, &entry.key);
        }
        settings.push(value.map(|value| (key.name(), value)));
    }
    let settings: Vec<_> = settings.into_iter().collect::<Option<_>>()?;
    warn_of_idle_keys(report, entry, &settings);
    let draws_default_p = node_of("source").is_none()
        && table.get("p").is_none()
        && keys.iter().any(|key| key.name() == "p" && key.default().is_some());
    if let Some(node) =
        shared.defaults.and_then(|defaults| defaults.get("source")).filter(|_| draws_default_p)
    {
        report.warn(
            Some(&entry.key),
            &node.place,
            "`defaults.source` does not reach every figure, so a Bernoulli source is drawn",
        );
    }

    let locate = |problem: &Problem| {
        let node = match problem.path() {
            [key] => node_of(key),
            path => table.descend(path),
        };
        // Of a key that is not written, the table that lacks it is shown.
        let nearest = (1..problem.path().len())
            .rev()
            .find_map(|depth| table.descend(&problem.path()[..depth]));
        let place = node.or(nearest).map_or(&entry.place, |node| &node.place);
        let path =
            node.map_or(format!("{}.{}", table.path, problem.key()), |node| node.path.clone());
        (place.clone(), format!("{} {}", quoted(&path), problem.message()))
    };
    let figure = Figure::edited(kind, settings, shared.style, edits?)
        .map_err(|problems| {
            for problem in &problems {
                let (place, message) = locate(problem);
                report.error(place, message, choices(problem));
            }
        })
        .ok()?;
    figure
        .warnings()
        .iter()
        .map(locate)
        .for_each(|(place, message)| report.warn(Some(&entry.key), &place, &message));

    let (width, height) = figure.size();
    let pixels = width * height.unwrap_or(0.8 * width) * f64::from(shared.dpi.unwrap_or(0)).powi(2);
    if pixels > Drawing::MAX_PIXELS {
        let message = format!(
            "{} would be a PNG of {:.0} million pixels; the limit is {} million",
            quoted(&table.path),
            pixels / 1e6,
            Drawing::MAX_PIXELS / 1e6
        );
        report.error(
            entry.place.clone(),
            message,
            Some(
                "lower `output.dpi`, `width` or `height`, or leave \"png\" out of `output.formats`"
                    .into(),
            ),
        );
    }
    Some(figure.named(&entry.key))
}

/// Warns of a figure's own key that its criterion has no use for. A default may be meant for others.
fn warn_of_idle_keys(report: &mut Report, entry: &Entry, settings: &[(&str, Value)]) {
    let Some((_, Value::Text(criterion))) = settings.iter().find(|(key, _)| *key == "criterion")
    else {
        return;
    };
    let idle: &[&str] = match criterion.as_str() {
        "mean" => &["epsilon", "third_order"],
        "variable" => &["third_order"],
        _ => &[],
    };
    for node in idle.iter().filter_map(|key| entry.node.get(key)) {
        let message =
            format!("{} has no effect under the {criterion} criterion", quoted(&node.path));
        report.warn(Some(&entry.key), &node.place, &message);
    }
}

/// For a name that is not there: the nearest that is, and then all of them.
fn choices(problem: &Problem) -> Option<String> {
    let (name, known) = (problem.unknown_name()?, problem.choices());
    let nearest = suggestion(name, known.iter().map(String::as_str));
    let all = (!known.is_empty())
        .then(|| format!("its series are {}", known[..known.len().min(40)].join(", ")));
    nearest.into_iter().chain(all).reduce(|first, second| format!("{first}\n{second}"))
}
