//! The keys of one figure or value: its own, and the `[defaults]` that fill them in.

use rd_input::quoted;
use rd_plot::{Domain, Edits, Figure, Key, Kind, Mistake, Style, Value};

use super::report::Report;
use super::sources::Sources;
use super::tree::{Entry, Node};
use super::{convert, keys};
use crate::models::named_parameters;

/// What all the figures of a config have in common.
pub(super) struct Shared<'a> {
    defaults: Option<&'a Node>,
    /// The value of each default that has no mistake.
    sound_defaults: Vec<(&'static str, Value)>,
    sources: &'a Sources,
    style: Style,
    /// Only if PNGs are written.
    pub(super) dpi: Option<u32>,
}

impl<'a> Shared<'a> {
    /// Checks each default, used or not.
    pub(super) fn new(
        report: &mut Report,
        defaults: Option<&'a Node>,
        sources: &'a Sources,
        style: Style,
        dpi: Option<u32>,
    ) -> Self {
        let mut shared = Self { defaults, sound_defaults: Vec::new(), sources, style, dpi };
        let Some(table) = defaults else { return shared };
        let keys = keys::defaults();
        let parameters = named_parameters().map(|(_, parameter)| parameter.name());
        for node in parameters.clone().filter_map(|name| table.get(name)) {
            let help = "set it in a figure's own table, or name a [source.NAME] here with `source`";
            report.refuse(
                node,
                "cannot be a default, because it would choose the source of every figure",
                Some(help.into()),
            );
        }
        let misplaced = parameters.filter(|name| table.get(name).is_some());
        report.reject_unknown(table, keys.iter().map(Key::name).chain(misplaced));
        let sound = |key: &Key| {
            let node = table.get(key.name())?;
            let is_several = node.items().len() > 1 || !node.entries().is_empty();
            if is_several
                && matches!(key.domain(), Domain::Number(..) | Domain::Whole(..) | Domain::Source)
            {
                report.refuse(
                    node,
                    "must be one value",
                    Some("a list or a range goes in the figure's own table".into()),
                );
                return None;
            }
            Some((key.name(), shared.convert(report, key, node)?))
        };
        shared.sound_defaults = keys.iter().filter_map(sound).collect();
        shared
    }

    fn convert(&self, report: &mut Report, key: &Key, node: &Node) -> Option<Value> {
        if key.domain() == Domain::Source {
            self.sources.select(report, key, node)
        } else {
            convert::value(report, key, node)
        }
    }

    /// The checked figure of a table. `edits` is None if they have a mistake, which is reported.
    pub(super) fn figure(
        &self,
        report: &mut Report,
        entry: &Entry,
        kind: Kind,
        edits: Option<Edits>,
    ) -> Option<Figure> {
        let (table, keys) = (&entry.node, kind.all_keys());
        let own = keys.iter().filter_map(|key| {
            Some((key.name(), self.convert(report, key, table.get(key.name())?)))
        });
        let own: Vec<(&str, Option<Value>)> = own.collect();
        let mut is_sound = own.iter().all(|setting| setting.1.is_some());
        let mut settings: Vec<_> =
            own.into_iter().filter_map(|(key, value)| Some((key, value?))).collect();
        let inherited = kind.inherited(&settings, &self.sound_defaults);
        let default = |name: &str| self.defaults?.get(name).filter(|_| inherited.contains(&name));
        let node_of = |name: &str| table.get(name).or(default(name));
        for key in keys.iter().filter(|key| table.get(key.name()).is_none()) {
            let Some(node) = node_of(key.name()) else { continue };
            report.default_reaches(node, &entry.key);
            match self.convert(report, key, node) {
                Some(value) => settings.push((key.name(), value)),
                None => {
                    report.add_help(format!(
                        "that is the range of [{}], which can set its own `{}`",
                        table.path,
                        key.name()
                    ));
                    is_sound = false;
                }
            }
        }
        is_sound.then_some(())?;
        let draws_default_p = node_of("source").is_none()
            && table.get("p").is_none()
            && keys.iter().any(|key| key.name() == "p" && key.default().is_some());
        if let Some(node) =
            self.defaults.and_then(|defaults| defaults.get("source")).filter(|_| draws_default_p)
        {
            let message =
                "this figure cannot use `defaults.source`, so it draws a Bernoulli source";
            report.warn(Some(&entry.key), &node.place, message);
        }

        let locate = |report: &Report, mistake: &Mistake| {
            let node = match mistake.path() {
                [key] => node_of(key),
                path => table.descend(path),
            };
            // Of a key that is not written, the table that lacks it is shown.
            let nearest = (1..mistake.path().len())
                .rev()
                .find_map(|depth| table.descend(&mistake.path()[..depth]));
            let place = match node.zip(mistake.span()) {
                Some((node, span)) => report.place_in_text(node, span),
                None => node.or(nearest).map_or(&entry.place, |node| &node.place).clone(),
            };
            let path =
                node.map_or(format!("{}.{}", table.path, mistake.key()), |node| node.path.clone());
            (place, format!("{} {}", quoted(&path), mistake.message()))
        };
        let figure = Figure::edited(kind, settings, self.style, edits?).map_err(|mistakes| {
            for mistake in &mistakes {
                let (place, message) = locate(report, mistake);
                let known =
                    if mistake.span().is_some() { "the names here are" } else { "its series are" };
                let help = mistake
                    .unknown_name()
                    .map(|name| super::hints::among(name, known, mistake.choices()));
                report.error(place, message, help);
            }
        });
        let figure = figure.ok()?;
        // A default, or a key from `like`, may be meant for other figures.
        let is_written_here = |idle: &Mistake| {
            table
                .get(idle.key())
                .is_some_and(|node| node.path == format!("{}.{}", table.path, idle.key()))
        };
        for warning in
            figure.idle_keys().iter().filter(|idle| is_written_here(idle)).chain(figure.warnings())
        {
            let (place, message) = locate(report, warning);
            report.warn(Some(&entry.key), &place, &message);
        }
        Some(figure)
    }
}
