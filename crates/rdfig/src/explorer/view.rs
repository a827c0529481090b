//! What the page shows of one figure. `page/types.d.ts` describes the JSON.

use rd_input::quoted;
use rd_plot::{Domain, Drawing, Figure, Format, Key, Value};
use serde::Serialize;
use serde_json::{Value as Json, json};

use super::controls::Control;
use super::document::Toml;
use super::snapshot::Snapshot;
use super::{curves, excerpt};
use crate::config::{Origin, keys};
use crate::{Config, Failure};

/// A figure with the page's changes, checked but not yet drawn.
pub(super) struct Draft<'a> {
    snapshot: &'a Snapshot,
    name: String,
    excerpt: Toml,
    text: String,
    config: Config,
}

#[derive(Serialize)]
struct Group {
    title: String,
    extra: bool,
    controls: Vec<Control>,
}

impl<'a> Draft<'a> {
    /// In the query `show` is the figure's name, and the rest are dotted keys with their values.
    pub(super) fn new(snapshot: &'a Snapshot, query: &[(String, String)]) -> Result<Self, Failure> {
        let name = query.iter().find(|pair| pair.0 == "show").map_or("", |pair| &pair.1);
        let mut document = snapshot.document.clone();
        if excerpt::kind(&document, name).is_none() {
            return Err(Failure::usage(format!("the config has no figure {}", quoted(name))));
        }
        for (key, text) in query {
            excerpt::change(&mut document, key, text);
        }
        let excerpt = excerpt::cut(&document, name);
        let text = excerpt.to_document();
        let origin = Origin::text(&text, &snapshot.beside);
        let config = Config::from_origin(&origin, &[], &mut snapshot.inputs.sealed())?;
        Ok(Self { snapshot, name: name.into(), excerpt, text, config })
    }

    fn figure(&self, name: &str) -> Option<&Figure> {
        let mut all = self.config.figures.iter().chain(&self.config.unwritten);
        all.find(|figure| figure.0 == name).map(|figure| &figure.1)
    }

    pub(super) fn file_name(&self, format: Format) -> String {
        crate::pipeline::file_name(&self.name, format)
    }

    pub(super) fn encode(&self, format: Format) -> Result<Vec<u8>, Failure> {
        self.config.draw(&self.name)?.encode(format, self.config.dpi()).map_err(Failure::failed)
    }

    pub(super) fn view(&self) -> Result<Json, Failure> {
        let drawing = self.config.draw(&self.name)?;
        let svg = drawing.encode(Format::Svg, self.config.dpi()).map_err(Failure::failed)?;
        let checked = self.config.warnings().map(str::to_owned);
        let drawn = drawing.warnings().iter().map(ToString::to_string);
        let theme = self.excerpt.get(&["style", "theme"]).map(Toml::texts);
        Ok(json!({
            "svg": String::from_utf8_lossy(&svg),
            "dark": theme.is_some_and(|words| words.concat().eq_ignore_ascii_case("dark")),
            "toml": self.text,
            "groups": self.groups(&drawing),
            "curves": curves::of(drawing.picture()),
            "warnings": checked.chain(drawn).collect::<Vec<_>>(),
        }))
    }

    fn groups(&self, drawing: &Drawing) -> Vec<Group> {
        let common = Figure::common_keys();
        let is_common = |key: &Key| common.iter().any(|other| other.name() == key.name());
        let figures = self.excerpt.get(&["figure"]).map(Toml::entries).unwrap_or_default();
        let mut groups: Vec<Group> = figures
            .iter()
            .map(|(name, _)| Group {
                title: if *name == self.name {
                    "Parameters".into()
                } else {
                    format!("Parameters of {name}")
                },
                extra: false,
                controls: self.figure_controls(name, |key| !is_common(key)),
            })
            .collect();
        let shared = excerpt::shared_keys().map(|(table, key)| {
            let default = key.default().and_then(as_toml);
            Control::new(
                table,
                &key,
                self.excerpt.get(&[table, key.name()]).or(default.as_ref()),
                &[],
            )
        });
        for (title, controls) in [
            ("Series", self.series_controls(drawing)),
            ("Labels and axes", self.figure_controls(&self.name, is_common)),
            ("Style", shared.collect()),
        ] {
            groups.push(Group { title: title.into(), extra: title != "Series", controls });
        }
        groups.retain(|group| !group.controls.is_empty());
        groups
    }

    fn figure_controls(&self, name: &str, is_wanted: impl Fn(&Key) -> bool) -> Vec<Control> {
        let Some(figure) = self.figure(name) else { return Vec::new() };
        let value =
            |key: &str| figure.parameters().find(|set| set.0 == key).and_then(|set| as_toml(set.1));
        let sources =
            self.snapshot.document.get(&["source"]).map(Toml::entries).unwrap_or_default();
        let sources: Vec<&str> = sources.iter().map(|source| source.0.as_str()).collect();
        let applies = |key: &Key| match key.domain() {
            Domain::Source => !sources.is_empty(),
            _ => key.name() != "p" || value("source").is_none(),
        };
        let keys =
            keys::of_figure(figure.kind()).into_iter().filter(|key| is_wanted(key) && applies(key));
        let table = format!("figure.{name}");
        keys.map(|key| Control::new(&table, &key, value(key.name()).as_ref(), &sources)).collect()
    }

    /// A switch for each series that is drawn, and for each that the figure hides.
    fn series_controls(&self, drawing: &Drawing) -> Vec<Control> {
        let layers = || drawing.picture().chart().panels().flat_map(|(_, panel)| panel.layers());
        let table = format!("figure.{}", self.name);
        let control = |id: &str| {
            // A series that these parameters do not give has neither points nor a label.
            let mut own = layers().filter(|layer| layer.id() == id);
            let is_drawn =
                own.any(|layer| layer.points().next().is_some() || !layer.label().is_empty());
            let switch = self.excerpt.get(&["figure", &self.name, "series", id, "show"]);
            (is_drawn || switch.is_some()).then(|| Control::series(&table, id, is_drawn))
        };
        self.figure(&self.name).into_iter().flat_map(Figure::series).filter_map(control).collect()
    }
}

fn as_toml(value: &Value) -> Option<Toml> {
    Toml::value(&value.to_string())
}

/// Each mistake with its key. The line of a config that exists only on the page is left out.
pub(super) fn refusal(failure: &Failure) -> Json {
    let mistakes = failure.diagnostics().iter();
    let problems =
        mistakes.map(|mistake| json!({ "key": mistake.key(), "message": mistake.to_string() }));
    json!({ "problems": problems.collect::<Vec<_>>() })
}
