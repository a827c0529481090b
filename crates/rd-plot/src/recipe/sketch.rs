use rd_chart::Panel;

use crate::Mistake;

/// What a recipe makes: the parts of a chart before the user's edits, and its key results.
#[derive(Debug, Clone)]
pub(crate) struct Sketch {
    pub(crate) title: Title,
    pub(crate) panels: Vec<Panel>,
    /// None is as many as fit.
    pub(crate) columns: Option<usize>,
    /// What a reader must be told for the picture to be true, as sentences.
    pub(crate) notes: Vec<String>,
    /// What the author should know, and the reader need not.
    pub(crate) warnings: Vec<Mistake>,
    /// By name, for text that quotes the figure.
    pub(crate) results: Vec<(String, f64)>,
    /// How far a y value may differ between machines, beyond its last digits.
    pub(crate) noise: f64,
}

/// "`subject` for `setting`". They are kept apart so that figures can be compared and combined.
#[derive(Debug, Clone, Default)]
pub(crate) struct Title {
    pub(crate) subject: String,
    /// Each fixed parameter, such as `$p = 0.3$`.
    pub(crate) setting: Vec<String>,
}

impl Title {
    pub(crate) fn new(subject: impl Into<String>, setting: impl Into<Vec<String>>) -> Self {
        Self { subject: subject.into(), setting: setting.into() }
    }

    pub(crate) fn text(&self) -> String {
        match (self.subject.as_str(), self.setting.join(", ")) {
            (subject, setting) if setting.is_empty() => subject.trim_end_matches(',').to_owned(),
            ("", setting) => setting,
            (subject, setting) => format!("{subject} for {setting}"),
        }
    }
}

impl Sketch {
    /// The plots are stacked.
    pub(crate) fn new(title: Title, panels: impl IntoIterator<Item = impl Into<Panel>>) -> Self {
        Self {
            title,
            panels: panels.into_iter().map(Into::into).collect(),
            columns: Some(1),
            notes: Vec::new(),
            warnings: Vec::new(),
            results: Vec::new(),
            noise: 1e-13,
        }
    }

    pub(crate) fn side_by_side(self) -> Self {
        Self { columns: None, ..self }
    }

    pub(crate) fn with_notes(mut self, notes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.notes.extend(notes.into_iter().map(Into::into));
        self
    }

    pub(crate) fn with_warnings(mut self, warnings: impl IntoIterator<Item = Mistake>) -> Self {
        self.warnings.extend(warnings);
        self
    }

    /// A result that is not finite is left out.
    pub(crate) fn with_results(
        mut self,
        results: impl IntoIterator<Item = (impl Into<String>, f64)>,
    ) -> Self {
        let finite = results.into_iter().filter(|(_, value)| value.is_finite());
        self.results.extend(finite.map(|(name, value)| (name.into(), value)));
        self
    }

    pub(crate) fn with_noise(self, noise: f64) -> Self {
        Self { noise, ..self }
    }
}
