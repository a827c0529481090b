//! The picture of a figure, and its files. `page/types.d.ts` describes the JSON.

use rd_chart::{AxisId, Layer, Shape};
use rd_plot::{Cache, Drawing, Figure, Format};
use serde_json::{Value as Json, json};

use super::curves;
use super::draft::Wish;
use super::http::Response;
use crate::Failure;

/// The figure with every change that is not refused.
pub(super) fn picture(wish: &Wish, cache: &Cache) -> Result<Json, Failure> {
    let draft = wish.outcome()?.draft;
    let figure = draft.shown(wish.name)?;
    let drawing = figure.draw_cached(cache).map_err(Failure::failed)?;
    let step = wish.step().and_then(|number| drawing.step(number));
    let drawing = step.unwrap_or(drawing);
    let svg = drawing.encode(Format::Svg, draft.config.dpi()).map_err(Failure::failed)?;
    let checked = draft.config.warnings().map(str::to_owned);
    let drawn = drawing.warnings().iter().map(ToString::to_string);
    Ok(json!({
        "svg": String::from_utf8_lossy(&svg),
        "curves": curves::of(drawing.picture()),
        "idle": idle_keys(wish.name, figure.series(), &drawing),
        "warnings": checked.chain(drawn).collect::<Vec<_>>(),
    }))
}

/// A download has every change or none, so it fails if one is refused.
pub(super) fn file(wish: &Wish, format: Format, cache: &Cache) -> Result<Response, Failure> {
    let outcome = wish.outcome()?;
    let draft = outcome.failure.map_or(Ok(outcome.draft), Err)?;
    let drawing = draft.shown(wish.name)?.draw_cached(cache).map_err(Failure::failed)?;
    let bytes = drawing.encode(format, draft.config.dpi()).map_err(Failure::failed)?;
    Ok(Response::download(crate::pipeline::file_name(wish.name, format), bytes))
}

/// The keys that turn out to have no effect on this drawing, such as those of a series that these
/// parameters do not give.
fn idle_keys<'a>(name: &str, ids: impl Iterator<Item = &'a str>, drawing: &Drawing) -> Vec<String> {
    let plots = || drawing.picture().chart().panels().filter_map(|(_, panel)| panel.plot());
    let is_drawn = |layer: &&Layer| layer.is_visible() || !layer.label().is_empty();
    let layers: Vec<&Layer> = plots().flat_map(|plot| plot.layers()).filter(is_drawn).collect();
    let mut idle = Vec::new();
    for id in ids {
        let own = || layers.iter().filter(|layer| layer.id() == id);
        let keys: &[&str] = match own().next().map(|layer| layer.shape()) {
            None => &["show"],
            Some(Shape::Curve) => &[],
            Some(Shape::Level | Shape::Upright | Shape::Area(_)) => &["marker"],
            Some(Shape::HeatMap) => &["colour", "line", "marker"],
            Some(_) => &["line", "marker"],
        };
        idle.extend(keys.iter().map(|key| format!("figure.{name}.series.{id}.{key}")));
    }
    if layers.iter().all(|layer| layer.label().is_empty() || layer.is_labelled_beside()) {
        let keys = ["legend", "legend_order", "legend_columns"];
        idle.extend(keys.map(|key| format!("figure.{name}.{key}")));
    }
    if layers.iter().all(|layer| layer.y_axis() == AxisId::Y) {
        let keys = Figure::common_keys().into_iter().filter(|key| key.name().starts_with("y2_"));
        idle.extend(keys.map(|key| format!("figure.{name}.{}", key.name())));
    }
    idle
}
