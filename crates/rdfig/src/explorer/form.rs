//! All that the page shows of a figure besides its picture. Nothing is computed for it, so it
//! comes at once. `page/types.d.ts` describes the JSON.

use rd_plot::{Count, Domain, Figure, Key};
use serde::Serialize;
use serde_json::{Value as Json, json};
use toml_edit::{Item, Value};

use super::change::{self, Change};
use super::controls::Control;
use super::document::{self, get};
use super::draft::{Outcome, Wish};
use super::roles::{self, NO_FAMILY, Roles};
use crate::Failure;

#[derive(Serialize)]
struct Group {
    title: String,
    extra: bool,
    controls: Vec<Control>,
}

struct Form<'a> {
    wish: &'a Wish<'a>,
    outcome: &'a Outcome<'a>,
}

pub(super) fn of(wish: &Wish) -> Result<Json, Failure> {
    let outcome = wish.outcome()?;
    let Outcome { draft, refused, failure, unused } = &outcome;
    let (form, figure) = (Form { wish, outcome: &outcome }, draft.shown(wish.name)?);
    let drawn = document::write(&draft.excerpt);
    let toml = match failure {
        Some(_) => document::write(&wish.excerpt(&wish.without(unused))),
        None => drawn.clone(),
    };
    let dotted =
        |changes: &[Change]| changes.iter().map(|it| it.dotted.to_owned()).collect::<Vec<_>>();
    let theme = figure.style().theme();
    Ok(json!({
        "toml": toml,
        "drawn": drawn,
        "computation": computation(wish.name, figure, &draft.excerpt),
        "groups": form.groups(figure),
        "figures": document::names(&draft.excerpt, &["figure"]),
        "series": figure.series().collect::<Vec<_>>(),
        "problems": failure.as_ref().map(problems).unwrap_or_default(),
        "refused": dotted(refused),
        "unused": dotted(unused),
        "paper": theme.background().to_string(),
        "ink": theme.foreground().to_string(),
        "dark": theme.is_dark(),
        "steps": figure.steps(),
    }))
}

/// Each mistake with its key. The line of a config that exists only on the page is left out.
pub(super) fn problems(failure: &Failure) -> Vec<Json> {
    let mistakes = failure.diagnostics().iter();
    mistakes
        .map(|mistake| json!({ "key": mistake.key(), "message": mistake.to_string() }))
        .collect()
}

/// The figure, and then each figure that is drawn in it, once.
fn with_parts<'a>(name: &'a str, figure: &'a Figure) -> Vec<(&'a str, &'a Figure)> {
    let mut all = vec![(name, figure)];
    for part in figure.parts() {
        if all.iter().all(|known| known.0 != part.0) {
            all.push(part);
        }
    }
    all
}

/// A text that changes when the figure's series must be computed again.
fn computation(name: &str, figure: &Figure, excerpt: &Item) -> String {
    let parameters = with_parts(name, figure).into_iter().flat_map(|(name, figure)| {
        let own = figure.parameters().filter(|(key, _)| !is_common(key));
        own.map(move |(key, value)| format!("{name}.{key} = {value}\n"))
    });
    let sources = document::names(excerpt, &["source"]).into_iter();
    parameters.chain(sources.map(|name| excerpt["source"][name].to_string())).collect()
}

fn is_common(name: &str) -> bool {
    Figure::common_keys().iter().any(|key| key.name() == name)
}

fn as_toml(value: &rd_plot::Value) -> Option<Value> {
    value.to_string().parse().ok()
}

impl Form<'_> {
    fn groups(&self, figure: &Figure) -> Vec<Group> {
        let shown = self.wish.name;
        let mut groups = Vec::new();
        for (name, figure) in with_parts(shown, figure) {
            let title =
                if name == shown { "Parameters".into() } else { format!("Parameters of {name}") };
            let controls = self.figure_controls(name, figure, figure.kind().keys());
            let controls = match Roles::of(figure.kind()) {
                Some(roles) => self.with_roles(name, figure, &roles, controls),
                None => controls,
            };
            groups.push(Group { title, extra: false, controls });
        }
        for name in document::names(&self.outcome.draft.excerpt, &["source"]) {
            let controls = self.source_controls(name, figure);
            groups.push(Group { title: format!("Source {name}"), extra: false, controls });
        }
        let series = figure.series().map(|id| self.series_control(id)).collect();
        for (title, extra, controls) in [
            ("Series", false, series),
            ("Formulas", true, self.formula_controls(figure)),
            ("Labels and axes", true, self.figure_controls(shown, figure, Figure::common_keys())),
            ("Style", true, self.style_controls(figure)),
        ] {
            groups.push(Group { title: title.into(), extra, controls });
        }
        groups.retain(|group| !group.controls.is_empty());
        groups
    }

    /// The change of this key, if it was refused.
    fn refusal(&self, table: &str, key: &Key) -> Option<&Change<'_>> {
        let dotted = format!("{table}.{}", key.name());
        self.outcome.refused.iter().find(|change| change.dotted == dotted)
    }

    /// A control that shows `value`, or the value that was typed in its place and refused.
    fn control(&self, table: &str, key: &Key, value: Option<Value>) -> Control {
        Control::new(table, key, self.refusal(table, key).map_or(value, Change::value).as_ref())
    }

    fn written(&self, path: &[&str]) -> Option<Value> {
        get(&self.outcome.draft.excerpt, path).and_then(Item::as_value).cloned()
    }

    fn figure_controls(&self, name: &str, figure: &Figure, keys: Vec<Key>) -> Vec<Control> {
        let table = format!("figure.{name}");
        let value = |key: &str| figure.parameters().find(|set| set.0 == key).map(|set| set.1);
        let sources = document::names(&self.wish.snapshot.document, &["source"]);
        let idle = figure.idle_keys();
        let has_p_on_an_axis =
            ["x", "y"].map(value).contains(&Some(&rd_plot::Value::Text("p".into())));
        let has_effect = |key: &Key| match key.name() {
            name if idle.iter().any(|idle| idle.key() == name) => false,
            "source" => !sources.is_empty() && !has_p_on_an_axis,
            name if name.ends_with("_tick_labels") => {
                value(&name.replace("_labels", "s")).is_some()
            }
            "full_width" => value("width").is_none(),
            // A parameter of another source than the figure's.
            name if name == "p" || key.count() == Count::Any => value(name).is_some(),
            _ => true,
        };
        let keys = keys.iter().filter(|key| has_effect(key) || self.refusal(&table, key).is_some());
        keys.map(|key| {
            let control = self.control(&table, key, value(key.name()).and_then(as_toml));
            match (key.domain(), figure.allowed_words(key.name())) {
                (Domain::Source, _) => control.with_sources(key, &sources),
                (_, Some(words)) => control.with_words(key, &words),
                // The sliders of these are better for reaching beyond what suits an axis.
                _ if ["p", "n", "epsilon"].contains(&key.name()) => control,
                _ => control.with_own_range(key, figure.usual_range(key.name())),
            }
        })
        .collect()
    }

    /// Adds the menu of the family. A variable with no role takes one value.
    fn with_roles(
        &self,
        name: &str,
        figure: &Figure,
        roles: &Roles,
        mut controls: Vec<Control>,
    ) -> Vec<Control> {
        let others = roles.others(figure);
        for control in &mut controls {
            control.is_role = roles.is_menu(&control.name);
            if control.items.len() <= 1 && others.iter().any(|other| other.0 == control.name) {
                control.limit = 1;
            }
        }
        let Some(key) = roles.family_key() else { return controls };
        let choice =
            |variable: &str| Some((roles::family_of(figure, variable)?, variable.to_owned()));
        let family = others.iter().find(|other| other.1.numbers().len() > 1);
        let menu = Control {
            input: "choice",
            value: family.and_then(|family| choice(family.0)).map_or(NO_FAMILY.into(), |it| it.0),
            choices: [(NO_FAMILY.into(), NO_FAMILY.into())]
                .into_iter()
                .chain(others.iter().filter_map(|other| choice(other.0)))
                .collect(),
            ..Control::new(&format!("figure.{name}"), &key, None)
        };
        controls.insert(
            controls.iter().take_while(|control| roles.is_menu(&control.name)).count(),
            menu,
        );
        controls
    }

    /// The parameters of a source, if the figure or one of its parts draws it.
    fn source_controls(&self, name: &str, figure: &Figure) -> Vec<Control> {
        let is_it = |value: &rd_plot::Value| matches!(value, rd_plot::Value::Sources(all) if all.iter().any(|it| it.name() == name));
        let mut users: Vec<&Figure> = with_parts("", figure).into_iter().map(|it| it.1).collect();
        users.retain(|figure| figure.parameters().any(|(_, value)| is_it(value)));
        // A figure's own key of that name overrides the source's.
        let has_effect =
            |key: &Key| users.iter().any(|it| it.parameters().all(|own| own.0 != key.name()));
        let keys =
            change::source_keys(&self.outcome.draft.excerpt, name).into_iter().filter(has_effect);
        keys.map(|key| {
            let value =
                self.written(&["source", name, key.name()]).or_else(|| as_toml(key.default()?));
            let control = self.control(&format!("source.{name}"), &key, value);
            control.with_own_range(&key, users[0].usual_range(key.name()))
        })
        .collect()
    }

    /// A box for each series that is a formula, and an empty one for the next.
    fn formula_controls(&self, figure: &Figure) -> Vec<Control> {
        let name = self.wish.name;
        let key = change::series_keys().into_iter().find(|key| key.name() == "formula");
        let Some(key) = key.filter(|_| !figure.kind().takes_panels()) else { return Vec::new() };
        let formula = |id: &str| self.written(&["figure", name, "series", id, key.name()]);
        let refused = self.outcome.refused.iter().filter(|change| change.key == key);
        let refused = refused.filter_map(Change::series).filter(|it| it.0 == name).map(|it| it.1);
        let mut ids: Vec<String> =
            document::names(&self.outcome.draft.excerpt, &["figure", name, "series"])
                .into_iter()
                .filter(|id| formula(id).is_some())
                .chain(refused)
                .map(String::from)
                .collect();
        let is_free = |id: &String| !ids.contains(id) && figure.series().all(|own| own != id);
        ids.extend((1..).map(|number| format!("formula_{number}")).find(is_free));
        ids.sort();
        ids.dedup();
        let control = |id: &String| Control {
            name: id.clone(),
            ..self.control(&format!("figure.{name}.series.{id}"), &key, formula(id))
        };
        ids.iter().map(control).collect()
    }

    /// The switch of a series, with the controls of its look as parts.
    fn series_control(&self, id: &str) -> Control {
        let table = format!("figure.{}.series.{id}", self.wish.name);
        let written = |key| self.written(&["figure", self.wish.name, "series", id, key]);
        let keys = change::series_keys();
        let parts =
            keys.iter().filter(|key| !["show", "formula"].contains(&key.name())).map(|key| {
                let other_spelling = || written("color").filter(|_| key.name() == "colour");
                self.control(&table, key, written(key.name()).or_else(other_spelling))
            });
        let is_shown = written("show").and_then(|value| value.as_bool()).unwrap_or(true);
        Control {
            key: format!("{table}.show"),
            name: id.into(),
            input: "series",
            value: is_shown.to_string(),
            parts: parts.collect(),
            ..Control::default()
        }
    }

    fn style_controls(&self, figure: &Figure) -> Vec<Control> {
        let has_effect = |key: &Key| key.name() != "palette" || !figure.style().is_greyscale();
        let keys = change::shared_keys().filter(|(_, key)| has_effect(key));
        keys.map(|(table, key)| {
            let value = self.written(&[table, key.name()]).or_else(|| as_toml(key.default()?));
            self.control(table, &key, value)
        })
        .collect()
    }
}
