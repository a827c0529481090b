//! A figure with the page's changes: checked, but not drawn.

use rd_input::quoted;
use rd_plot::{Figure, Key, Kind};
use toml_edit::Item;

use super::change::{self, Change};
use super::document::{self, get};
use super::http::parameter;
use super::roles::Roles;
use super::snapshot::Snapshot;
use super::{excerpt, series_ids};
use crate::config::Origin;
use crate::{Config, Failure};

/// What a request asks for. In its query `show` is the figure's name, and the rest are dotted
/// keys with their values. `figure.NAME.kind` starts a figure that the config does not have.
pub(super) struct Wish<'a> {
    pub(super) snapshot: &'a Snapshot,
    pub(super) name: &'a str,
    /// The figure's part of the config, before any change.
    original: Item,
    /// Those that concern that part, in the order in which they were made.
    pub(super) changes: Vec<Change<'a>>,
    query: &'a [(String, String)],
}

/// A config that has no mistake, and its TOML.
pub(super) struct Draft {
    pub(super) excerpt: Item,
    pub(super) config: Config,
}

/// The changes of a wish, sorted by what became of them.
pub(super) struct Outcome<'a> {
    /// With the changes that could be made.
    pub(super) draft: Draft,
    pub(super) refused: Vec<Change<'a>>,
    /// Why they were refused.
    pub(super) failure: Option<Failure>,
    /// The changes to series that the figure does not have at present.
    pub(super) unused: Vec<Change<'a>>,
}

impl<'a> Wish<'a> {
    pub(super) fn new(
        snapshot: &'a Snapshot,
        query: &'a [(String, String)],
    ) -> Result<Self, Failure> {
        let name = parameter(query, "show").unwrap_or_default();
        let mut wish = Self { snapshot, name, original: Item::None, changes: Vec::new(), query };
        let kind = wish.kind(name).ok_or_else(|| missing(name))?;
        let mut config = snapshot.document.clone();
        if snapshot.kind(name).is_none() {
            document::set(&mut config, &["figure", name, "kind"], kind.name());
        }
        wish.original = excerpt::cut(&config, name);
        for (dotted, text) in query {
            if let Some(change) = Change::new(dotted, text, |table| wish.keys(table)) {
                wish.changes.retain(|earlier| earlier.dotted != dotted);
                wish.changes.push(change);
            }
        }
        Ok(wish)
    }

    /// The step of the figure's build-up to draw, if not the whole figure.
    pub(super) fn step(&self) -> Option<usize> {
        parameter(self.query, "step")?.parse().ok()
    }

    /// The keys that have controls in a table of the figure's part of the config.
    fn keys(&self, table: &[&str]) -> Vec<Key> {
        let kind = |name| get(&self.original, &["figure", name]).and(self.kind(name));
        let keys = match *table {
            ["figure", name] => kind(name).map(|kind| {
                let family = Roles::of(kind).and_then(|roles| roles.family_key());
                kind.all_keys().into_iter().chain(family).collect()
            }),
            ["figure", name, "series", _] => kind(name).map(|_| change::series_keys()),
            ["source", name] => Some(change::source_keys(&self.original, name)),
            [section] => {
                Some(change::shared_keys().filter(|it| it.0 == section).map(|it| it.1).collect())
            }
            _ => None,
        };
        keys.unwrap_or_default()
    }

    fn kind(&self, name: &str) -> Option<Kind> {
        let key = format!("figure.{name}.kind");
        let started = || Kind::named(parameter(self.query, &key)?);
        self.snapshot.kind(name).or_else(started)
    }

    /// The figure's part of the config with these changes, whether or not they are valid.
    pub(super) fn excerpt(&self, changes: &[Change]) -> Item {
        let (of_series, others): (Vec<_>, Vec<&Change>) =
            changes.iter().partition(|change| change.series().is_some());
        let mut excerpt = self.original.clone();
        for name in document::names(&self.original, &["figure"]) {
            let own: Vec<&Change> =
                others.iter().copied().filter(|it| it.table == ["figure", name]).collect();
            match self.kind(name).and_then(Roles::of) {
                Some(roles) => roles.apply(&mut excerpt, name, &own),
                None => own.iter().for_each(|change| change.apply(&mut excerpt)),
            }
        }
        others
            .iter()
            .filter(|it| it.table[0] != "figure")
            .for_each(|change| change.apply(&mut excerpt));
        for name in document::names(&self.original, &["figure"]) {
            if let Some(kind) = self.kind(name) {
                excerpt::settle_source(&mut excerpt, name, kind);
            }
        }
        excerpt::drop_unused_sources(&mut excerpt);
        if !others.is_empty() {
            series_ids::follow(&self.original, &mut excerpt, |bare| self.check(bare).ok());
        }
        of_series.iter().for_each(|change| change.apply(&mut excerpt));
        excerpt
    }

    fn check(&self, excerpt: &Item) -> Result<Config, Failure> {
        let origin = Origin::text(&document::write(excerpt), &self.snapshot.beside);
        Config::from_origin(&origin, &[], &mut self.snapshot.inputs.sealed())
    }

    fn draft(&self, changes: &[Change]) -> Result<Draft, Failure> {
        let excerpt = self.excerpt(changes);
        Ok(Draft { config: self.check(&excerpt)?, excerpt })
    }

    /// Makes every change that can be made. One that is refused does not hold back the others.
    pub(super) fn outcome(&self) -> Result<Outcome<'a>, Failure> {
        let failure = match self.draft(&self.changes) {
            Ok(draft) => {
                return Ok(Outcome { draft, refused: vec![], failure: None, unused: vec![] });
            }
            Err(failure) => failure,
        };
        let (draft, left) = self.most_possible(&failure)?;
        let (unused, refused): (Vec<_>, Vec<_>) = left.into_iter().partition(|change| {
            let lacks =
                |(name, id)| draft.figure(name).is_some_and(|it| it.series().all(|own| own != id));
            change.key.name() != "formula" && change.series().is_some_and(lacks)
        });
        let failure = match (&refused[..], &unused[..]) {
            ([], _) => None,
            (_, []) => Some(failure),
            _ => self.draft(&self.without(&unused)).err(),
        };
        Ok(Outcome { draft, refused, failure, unused })
    }

    pub(super) fn without(&self, left_out: &[Change]) -> Vec<Change<'a>> {
        let is_kept = |change: &&Change| left_out.iter().all(|other| other.dotted != change.dotted);
        self.changes.iter().filter(is_kept).cloned().collect()
    }

    /// A draft with as many of the changes as can be made, and the changes that it lacks.
    fn most_possible(&self, failure: &Failure) -> Result<(Draft, Vec<Change<'a>>), Failure> {
        let is_blamed = |change: &&Change| {
            let mut keys = failure.diagnostics().iter().filter_map(|mistake| mistake.key());
            keys.any(|key| format!("{key}.").starts_with(&format!("{}.", change.dotted)))
        };
        let blamed: Vec<Change> = self.changes.iter().filter(is_blamed).cloned().collect();
        if let Ok(draft) = self.draft(&self.without(&blamed)) {
            return Ok((draft, blamed));
        }
        // The mistake shows at another key than the one that was changed, so each is tried in turn.
        // Those of series come last, since the others decide which series there are.
        let mut changes = self.changes.clone();
        changes
            .sort_by_key(|change| change.series().is_some_and(|_| change.key.name() != "formula"));
        let (mut draft, mut made, mut left) = (self.draft(&[])?, Vec::new(), Vec::new());
        for change in changes {
            made.push(change);
            match self.draft(&made) {
                Ok(better) => draft = better,
                Err(_) => left.extend(made.pop()),
            }
        }
        Ok((draft, left))
    }
}

impl Draft {
    pub(super) fn figure(&self, name: &str) -> Option<&Figure> {
        let mut all = self.config.figures.iter().chain(&self.config.unwritten);
        all.find(|figure| figure.0 == name).map(|figure| &figure.1)
    }

    /// The figure that the page shows.
    pub(super) fn shown(&self, name: &str) -> Result<&Figure, Failure> {
        self.figure(name).ok_or_else(|| missing(name))
    }
}

fn missing(name: &str) -> Failure {
    Failure::usage(format!("the config has no figure {}", quoted(name)))
}
