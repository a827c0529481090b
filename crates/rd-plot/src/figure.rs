use crate::parameters::Parameters;
use crate::{Domain, Drawing, Error, Key, Kind, Preset, Problem, Style, Value};
use rd_chart::Label;
use rd_chart::chart::{Axis, Chart, Series};
use rd_chart::geometry::Rect;
use rd_chart::{POINTS_PER_INCH, Placement, Sheet};

/// A kind of figure with checked parameters and a style: ready to draw.
#[derive(Debug, Clone)]
pub struct Figure {
    kind: Kind,
    parameters: Parameters,
    style: Style,
    warnings: Vec<Problem>,
}

impl Figure {
    /// The keys that every kind takes besides its own.
    pub fn common_keys() -> Vec<Key> {
        let inches = Domain::Number(1.0, 40.0);
        vec![
            Key::new(
                "title",
                "Text with $math$; false for no title; true for the figure's own",
                Domain::Title,
            ),
            Key::new("x_label", "The label of the x axis: text with $math$", Domain::Label),
            Key::new("y_label", "The label of the y axis: text with $math$", Domain::Label),
            Key::new("x_range", "The ends of the x axis", Domain::Interval),
            Key::new("y_range", "The ends of the y axis", Domain::Interval),
            Key::new("legend", "Where the legend goes", Domain::Choice(Placement::NAMES)),
            Key::new("width", "The printed width, in inches", inches),
            Key::new("height", "The printed height, in inches", inches),
        ]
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
        let given = |name: &str| {
            settings.iter().rev().find(|setting| setting.0 == name).map(|setting| &setting.1)
        };
        let keys = [kind.keys(), Self::common_keys()].concat();
        let unknown =
            settings.iter().filter(|(name, _)| keys.iter().all(|key| key.name() != *name));
        let mut problems: Vec<_> = unknown
            .map(|(name, _)| Problem::new(name, format!("is not a key of {}", kind.name())))
            .collect();
        if given("source").is_some() && given("p").is_some() {
            problems.push(Problem::new("source", "replaces `p`; give one of the two"));
        }
        let mut parameters = Parameters(Vec::new());
        for key in keys.iter().filter(|key| key.name() != "p" || given("source").is_none()) {
            match given(key.name()).or(key.default()).map(|value| key.admit(value.clone())) {
                Some(Ok(value)) => parameters.0.push((key.name(), value)),
                Some(Err(message)) => problems.push(Problem::new(key.name(), message)),
                None => {}
            }
        }
        if !problems.is_empty() {
            return Err(problems);
        }
        let mut warnings = kind.review(&parameters)?;
        let stray = parameters.0.iter().filter(
            |(_, value)| matches!(value, Value::Text(text) if Label::has_stray_command(text)),
        );
        warnings.extend(stray.map(|(key, _)| {
            Problem::new(key, "has a TeX command outside `$…$`, which is drawn as typed")
        }));
        Ok(Self { kind, parameters, style, warnings })
    }

    /// Its kind.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Each key that has a value, defaults included.
    pub fn parameters(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.parameters.0.iter().map(|(name, value)| (*name, value))
    }

    /// Values that can be drawn, but were probably not meant.
    pub fn warnings(&self) -> &[Problem] {
        &self.warnings
    }

    /// The width that is asked for, and the height if one is, in inches.
    pub fn size(&self) -> (f64, Option<f64>) {
        let preset = self.style.preset();
        let width = self
            .parameters
            .optional_number("width")
            .unwrap_or(preset.width(self.kind.is_full_width()));
        (width, self.parameters.optional_number("height").or(preset.height(width)))
    }

    /// Whether it takes longer than most: it has bounds or a finite source, or is large.
    pub fn is_slow(&self) -> bool {
        self.kind.is_full_width()
            || ["grid", "source"].iter().any(|key| self.parameters.get(key).is_some())
    }

    /// Computes the series, and lays them out.
    ///
    /// # Errors
    /// If a solver misses its tolerance, or a series is not finite.
    pub fn draw(&self) -> Result<Drawing, Error> {
        let started = std::time::Instant::now();
        let mut chart = self.kind.chart(&self.parameters)?;
        refuse_non_finite(&chart)?;
        self.apply_overrides(&mut chart);
        let mathematics = started.elapsed();

        let (width, height) = self.size();
        let sheet = Sheet {
            width: width * POINTS_PER_INCH,
            height: height.map(|height| height * POINTS_PER_INCH),
            type_size: self.style.preset().type_size(),
            greyscale: self.style.is_greyscale(),
            legend: Placement::named(self.parameters.text("legend").unwrap_or_default()),
        };
        let title = self.parameters.text("title").unwrap_or(self.kind.summary());
        let picture = rd_chart::Drawing::new(chart, sheet)?.described(title, self.description());
        let used = picture.size();
        let grown = [("width", Some(sheet.width), used.0), ("height", sheet.height, used.1)];
        let warnings = grown
            .into_iter()
            .filter(|(_, asked, used)| asked.is_some_and(|asked| *used > asked))
            .map(|(key, _, used)| {
                Problem::new(
                    key,
                    format!(
                        "is too small for the labels, so the figure has {:.2} in",
                        used / POINTS_PER_INCH
                    ),
                )
            });
        Ok(Drawing {
            warnings: warnings.chain(self.empty_view(picture.chart())).collect(),
            picture,
            mathematics,
        })
    }

    /// A warning if the ranges that were asked for hold none of the data.
    fn empty_view(&self, chart: &Chart) -> Option<Problem> {
        let key =
            ["y_range", "x_range"].into_iter().find(|key| self.parameters.get(key).is_some())?;
        let plot = chart.plots.first()?;
        let [(x0, x1), (y0, y1)] = [&plot.x, &plot.y]
            .map(|axis| (axis.low.unwrap_or(f64::MIN), axis.high.unwrap_or(f64::MAX)));
        let view = Rect { x0, y0, x1, y1 };
        let shows = |series: &Series| {
            series.points.iter().any(|&point| view.contains(point))
                || !view.clip_line(&series.points).is_empty()
        };
        (!plot.series.iter().any(shows))
            .then(|| Problem::new(key, "leaves none of the data in view"))
    }

    /// Everything that was chosen, in words. Each picture carries it.
    fn description(&self) -> String {
        let settings: String =
            self.parameters().map(|(name, value)| format!("; {name} = {value}")).collect();
        let greyscale = if self.style.is_greyscale() { ", greyscale" } else { "" };
        format!(
            "{} in the {} style{greyscale}{settings}",
            self.kind.name(),
            self.style.preset().name()
        )
    }

    fn apply_overrides(&self, chart: &mut Chart) {
        match self.parameters.get("title") {
            Some(Value::Text(title)) => title.clone_into(&mut chart.title),
            Some(Value::Switch(false)) => chart.title.clear(),
            None if self.style.preset() == Preset::Ieee => chart.title.clear(),
            _ => {}
        }
        let adjust = |axis: &mut Axis, label: &str, range: &str| {
            // An axis without a label shares that of the panel below.
            if let Some(text) = self.parameters.text(label).filter(|_| !axis.label.is_empty()) {
                text.clone_into(&mut axis.label);
            }
            if let [low, high] = self.parameters.numbers(range)[..] {
                (axis.low, axis.high) = (Some(low), Some(high));
            }
        };
        let first_quantity = chart.plots.first().map(|plot| plot.y.label.clone());
        for plot in &mut chart.plots {
            adjust(&mut plot.x, "x_label", "x_range");
            if first_quantity.as_ref() == Some(&plot.y.label) {
                adjust(&mut plot.y, "y_label", "y_range");
            }
        }
    }
}

/// plotters hangs on an infinite range, and draws NaN as a spike.
fn refuse_non_finite(chart: &Chart) -> Result<(), Error> {
    let mut series = chart.plots.iter().flat_map(|plot| &plot.series);
    match series.find(|series| series.points.iter().any(|(x, y)| !(x.is_finite() && y.is_finite())))
    {
        Some(series) => Err(Error::drawing(format!(
            "the series {} is not finite",
            series.name.as_deref().unwrap_or("drawn")
        ))),
        None => Ok(()),
    }
}
