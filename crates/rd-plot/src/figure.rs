use rd_chart::{Label, Omission, POINTS_PER_INCH, Page};

use crate::parameters::{Parameters, Values};
use crate::presentation::{HEIGHT, Presentation, WIDTH, Wording, X_RANGE, Y_RANGE};
use crate::recipe::{Review, keys};
use crate::{Drawing, Error, Key, Kind, Problem, Style, Value};

/// A kind of figure with checked parameters and a style: ready to draw.
#[derive(Debug, Clone)]
pub struct Figure {
    kind: Kind,
    values: Values,
    presentation: Presentation,
    style: Style,
    warnings: Vec<Problem>,
}

impl Figure {
    /// The keys that every kind takes besides its own.
    pub fn common_keys() -> Vec<Key> {
        Presentation::keys()
    }

    /// Keys that are not given take their defaults.
    ///
    /// # Errors
    /// Every key that is unknown, out of range or at odds with another.
    pub fn new<'a>(
        kind: Kind,
        settings: impl IntoIterator<Item = (&'a str, Value)>,
        style: Style,
    ) -> Result<Self, Vec<Problem>> {
        let settings: Vec<(&str, Value)> = settings.into_iter().collect();
        let is_given = |key: &str| settings.iter().any(|(name, _)| *name == key);
        if is_given(keys::SOURCE) && is_given(keys::P) {
            return Err(vec![Problem::new(keys::SOURCE, "replaces `p`; give one of the two")]);
        }
        let mut keys = [kind.keys(), Self::common_keys()].concat();
        keys.retain(|key| key.name() != keys::P || !is_given(keys::SOURCE));
        let values = Values::check(kind.name(), &keys, &settings)?;

        let mut review = Review::default();
        let presentation = Presentation::read(&values)
            .and_then(|read| kind.recipe(&values)?.review(&mut review).map(|()| read))
            .map_err(|error| {
                vec![Problem::new(keys::SOURCE, format!("cannot be drawn: {error}"))]
            })?;
        let has_log_x = values.get(keys::N).is_some_and(|_| {
            keys.iter().any(|key| key.name() == keys::N && key.count() == crate::Count::Sweep)
        });
        if has_log_x && presentation.x_range.as_ref().is_some_and(|range| range[0] < 1e-100) {
            review.refuse(X_RANGE, "must start above 0, because the axis is logarithmic");
        }
        for (key, value) in values.iter() {
            if matches!(value, Value::Text(text) if Label::has_stray_command(text)) {
                review.warn(key, "has a TeX command outside `$…$`, which is drawn as typed");
            }
        }
        Ok(Self { kind, values, presentation, style, warnings: review.verdict()? })
    }

    /// Its kind.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Each key that has a value, defaults included.
    pub fn parameters(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.values.iter()
    }

    /// Values that can be drawn, but were probably not meant.
    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }

    /// The width that is asked for, and the height if one is, in inches.
    pub fn size(&self) -> (f64, Option<f64>) {
        let preset = self.style.preset();
        let width = self.presentation.width.unwrap_or(preset.width(self.kind.is_full_width()));
        (width, self.presentation.height.or(preset.height(width)))
    }

    /// Whether it takes longer than most: it has bounds or a finite source, or is large.
    pub fn is_slow(&self) -> bool {
        self.kind.is_full_width()
            || ["grid", "source"].iter().any(|key| self.values.get(key).is_some())
    }

    /// Computes the series, and lays them out.
    ///
    /// # Errors
    /// If a solver misses its tolerance, or a series is not finite.
    pub fn draw(&self) -> Result<Drawing, Error> {
        let started = std::time::Instant::now();
        let sketch = self.kind.recipe(&self.values)?.sketch()?;
        let chart = self.presentation.chart(&sketch, self.style.preset().has_titles());
        let mathematics = started.elapsed();

        let (width, height) = self.size();
        let page = Page::new(width * POINTS_PER_INCH, self.style.type_size())
            .with_height(height.map(|height| height * POINTS_PER_INCH))
            .with_least_type_size(self.style.preset().least_type_size())
            .with_typeface(self.style.typeface())
            .with_theme(self.style.theme());
        let title = match &self.presentation.title {
            Some(Wording::Replaced(title)) => title,
            _ => self.kind.summary(),
        };
        let picture = rd_chart::Drawing::new(chart, &page)?.described(title, self.description());
        let warnings = self.growth(picture.size()).chain(self.empty_view(&picture)).collect();
        Ok(Drawing { picture, results: sketch.results, noise: sketch.noise, warnings, mathematics })
    }

    /// A warning for each side of the page that had to grow.
    fn growth(&self, used: (f64, f64)) -> impl Iterator<Item = Problem> {
        let (width, height) = self.size();
        [(WIDTH, Some(width), used.0), (HEIGHT, height, used.1)]
            .into_iter()
            .filter(|(_, asked, used)| asked.is_some_and(|asked| *used > asked * POINTS_PER_INCH))
            .map(|(key, _, used)| {
                let inches = used / POINTS_PER_INCH;
                Problem::new(
                    key,
                    format!("is too small for the labels, so the figure has {inches:.2} in"),
                )
            })
    }

    /// A warning if the ranges that were asked for hold none of the data.
    fn empty_view(&self, picture: &rd_chart::Drawing) -> Option<Problem> {
        let key = [Y_RANGE, X_RANGE].into_iter().find(|key| self.values.get(key).is_some())?;
        let is_out = |omission: &Omission| matches!(omission, Omission::OutOfView { .. });
        let layers = picture.chart().panels().find_map(|(_, panel)| panel.plot())?.layers();
        let out = picture.omissions().iter().filter(|omission| is_out(omission)).count();
        (out >= layers.iter().filter(|layer| layer.is_visible()).count())
            .then(|| Problem::new(key, "leaves none of the data in view"))
    }

    /// Everything that was chosen, in words. Each picture carries it.
    fn description(&self) -> String {
        let settings: String =
            self.parameters().map(|(name, value)| format!("; {name} = {value}")).collect();
        format!("{} in the {}{settings}", self.kind.name(), self.style.description())
    }
}
