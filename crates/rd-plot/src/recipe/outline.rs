use super::axes::Measure;

/// What one panel of a figure will hold. It is known before anything is computed, so that a
/// config's edits can be checked at once.
pub(crate) struct Outline {
    /// None for a diagram or a table.
    pub(crate) axes: Option<[Measure; 2]>,
    /// The id of each layer that the panel may have.
    pub(crate) ids: Vec<String>,
}

impl Outline {
    pub(crate) fn plot(
        axes: [Measure; 2],
        ids: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self { axes: Some(axes), ids: ids.into_iter().map(Into::into).collect() }
    }

    pub(crate) fn without_axes(ids: &[&str]) -> Self {
        Self { axes: None, ids: ids.iter().map(|&id| id.into()).collect() }
    }
}
