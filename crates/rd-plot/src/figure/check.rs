//! Checks all that a figure is told, without computing it.

use std::sync::Arc;

use rd_core::Selection;

use super::{Edits, Figure, Stage};
use crate::compose::WITH;
use crate::edit::axes::AxesEdit;
use crate::edit::inset::{INSET, InsetEdit};
use crate::edit::mark::{MARK, Mark};
use crate::edit::series::{SERIES, SeriesEdit};
use crate::parameters::Values;
use crate::recipe::{Review, keys};
use crate::theory::selection;
use crate::{Count, Key, Kind, Mistake, Spacing, Style, Value};

pub(super) const OF: &str = "of";
/// Counted with repeats, so that figures made of figures cannot multiply without end.
const MAX_PARTS: usize = 24;
/// Of series edits, and of marks.
const MAX_EDITS: usize = 300;

pub(super) fn figure(
    kind: Kind,
    settings: &[(&str, Value)],
    style: Style,
    edits: Edits,
) -> Result<Figure, Vec<Mistake>> {
    let is_given = |key: &str| settings.iter().any(|(name, _)| *name == key);
    let mut keys = kind.all_keys();
    keys.retain(|key| key.name() != keys::P || !is_given(keys::SOURCE));
    if is_given(keys::SOURCE) && is_given(keys::P) {
        return Err(vec![Mistake::new(keys::SOURCE, "replaces `p`; give one of the two")]);
    }
    if selection::defaults_to_best(settings) {
        for key in keys.iter_mut().filter(|key| key.name() == keys::BOUNDS) {
            *key = key.clone().or(Value::Text(Selection::Best.to_string()));
        }
    }
    let mut mistakes = parts(kind, &edits);
    let mut kept = |found: Vec<Mistake>| mistakes.extend(found);
    let values = Values::check(kind.name(), &keys, settings).map_err(&mut kept);
    let series = edits.series.iter().filter_map(|(id, settings, data)| {
        let edit = SeriesEdit::new(id, &borrowed(settings), data.clone());
        edit.map_err(|found| kept(within(found, SERIES, id))).ok()
    });
    let series: Vec<SeriesEdit> = series.collect();
    let marks = (1..).zip(&edits.marks).filter_map(|(number, settings): (usize, _)| {
        let mark = Mark::new(&borrowed(settings));
        mark.map_err(|found| kept(within(found, MARK, &number.to_string()))).ok()
    });
    let marks: Vec<Mark> = marks.collect();
    let inset = edits.inset.as_ref().and_then(|settings| {
        let inside = |found: Vec<Mistake>| found.into_iter().map(|it| it.inside(INSET)).collect();
        InsetEdit::new(&borrowed(settings)).map_err(|found| kept(inside(found))).ok()
    });
    let mut values = match values {
        Ok(values) if mistakes.is_empty() => values,
        _ => return Err(mistakes),
    };

    let undrawable = |error| vec![Mistake::new(keys::SOURCE, format!("cannot be drawn: {error}"))];
    let (recipe, mut review) = (kind.recipe(&values).map_err(undrawable)?, Review::default());
    recipe.review(&mut review).map_err(undrawable)?;
    let mut warnings = review.verdict()?;
    values.complete(&keys, recipe.chosen());
    warnings.extend(values.stray_commands());
    for edit in &series {
        warnings.extend(within(edit.values.stray_commands(), SERIES, &edit.id));
    }
    for (number, mark) in (1_usize..).zip(&marks) {
        warnings.extend(within(mark.values.stray_commands(), MARK, &number.to_string()));
    }
    let mut axes: AxesEdit = values.read()?;
    let swept = recipe.outline().iter().find_map(|outline| Some(outline.axes?[0].key));
    if let Some(key) = keys.iter().find(|key| Some(key.name()) == swept) {
        space_samples(key, &mut values, &mut axes);
    }

    let mut figure = Figure {
        kind,
        name: None,
        legend: values.read()?,
        steps: values.read()?,
        presentation: values.read()?,
        units: values.read()?,
        idle: Vec::new(),
        values,
        axes,
        style,
        overlays: edits.overlays,
        panels: edits.panels,
        series,
        marks,
        inset,
        ids: Vec::new(),
        is_full_width: kind.is_full_width() || recipe.is_wide(),
        warnings,
        computed: Arc::default(),
    };
    figure.is_full_width |= figure.panels.iter().any(|(_, part)| part.is_full_width);
    figure.is_full_width = figure.presentation.full_width.unwrap_or(figure.is_full_width);
    let (draft, ids) = figure.draft(Stage::Outline).map_err(|fault| fault.into_mistakes())?;
    (figure.ids, figure.idle) = (ids, draft.idle);
    Ok(figure)
}

fn borrowed(settings: &[(String, Value)]) -> Vec<(&str, Value)> {
    settings.iter().map(|(key, value)| (key.as_str(), value.clone())).collect()
}

fn within(mistakes: Vec<Mistake>, table: &str, item: &str) -> Vec<Mistake> {
    mistakes.into_iter().map(|mistake| mistake.within(table, item)).collect()
}

/// The samples of a range along the x axis follow its scale, and the scale follows their spacing.
fn space_samples(key: &Key, values: &mut Values, axes: &mut AxesEdit) {
    let Some(Value::Range(range)) =
        values.get_mut(key.name()).filter(|_| matches!(key.count(), Count::Sweep | Count::Any))
    else {
        return;
    };
    let spacing = axes.agree_with_spacing(range.spacing.filter(|_| !range.is_spacing_usual));
    if let Some(spacing) = spacing.filter(|&spacing| spacing != Spacing::Log || range.from > 0.0) {
        *range = range.with_spacing(spacing);
    }
}

/// What is wrong with the figures that are to be drawn in this one, and with the number of edits.
fn parts(kind: Kind, edits: &Edits) -> Vec<Mistake> {
    let mut mistakes = Vec::new();
    match (kind.takes_panels(), edits.panels.is_empty()) {
        (true, true) => {
            mistakes.push(Mistake::new(OF, "must name the figures that are the panels"))
        }
        (false, false) => mistakes.push(Mistake::new(OF, "is a key of the kind `panels` only")),
        _ => {}
    }
    let mut count = 0;
    for (key, parts) in [(OF, &edits.panels), (WITH, &edits.overlays)] {
        count += parts.iter().map(|(_, part)| 1 + part.parts().len()).sum::<usize>();
        if count > MAX_PARTS && !parts.is_empty() {
            let message = format!("makes a figure of {count} others; the limit is {MAX_PARTS}");
            mistakes.push(Mistake::new(key, message));
        }
        for (index, (name, _)) in parts.iter().enumerate() {
            if !name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c))
                || name.is_empty()
            {
                mistakes
                    .push(Mistake::new(key, "takes names made of letters, digits, `_` and `-`"));
            } else if parts[..index].iter().any(|(earlier, _)| earlier == name) {
                mistakes.push(Mistake::new(key, format!("lists `{name}` twice")));
            }
        }
    }
    for (key, count) in [(SERIES, edits.series.len()), (MARK, edits.marks.len())] {
        if count > MAX_EDITS {
            mistakes
                .push(Mistake::new(key, format!("has {count} tables; the limit is {MAX_EDITS}")));
        }
    }
    mistakes
}
