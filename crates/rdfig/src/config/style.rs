//! The `[style]` table.

use rd_plot::{Background, Colour, Key, Preset, Style, Theme, Typeface, Value};

use super::report::Report;
use super::tree::Node;
use super::{convert, keys};

/// The contrast that WCAG 2 asks of graphics and large text.
const LEAST_CONTRAST: f64 = 3.0;

pub(super) fn check(report: &mut Report, table: Option<&Node>) -> Style {
    let Some(table) = table else { return Style::default() };
    let keys = keys::style();
    report.reject_unknown(table, keys.iter().map(Key::name));
    let [preset, font, type_size, theme, background, palette, grid_lines, greyscale] =
        keys.each_ref().map(|key| convert::value(report, key, table.get(key.name())?));
    let text = |value: Option<Value>| match value {
        Some(Value::Text(text)) => text,
        _ => String::new(),
    };

    let palette: Vec<Colour> = text(palette).split_whitespace().filter_map(Colour::parse).collect();
    let mut colours = Theme::default()
        .with_palette(&palette)
        .with_grid_lines(grid_lines != Some(Value::Switch(false)))
        .with_greyscale(greyscale == Some(Value::Switch(true)));
    if theme.is_some() {
        colours = colours.with_dark(text(theme) == "dark");
    }
    if background.is_some() {
        let solid = Colour::parse(&text(background)).map(Background::Solid);
        colours = colours.with_background(solid.unwrap_or(Background::Transparent));
    }
    if let Some(node) = table.get("background")
        && colours.foreground().contrast(colours.background()) < LEAST_CONTRAST
    {
        let message = "`style.background` is so like the theme's text that labels will be hard to \
            read; leave `theme` out, and it is chosen to suit";
        report.warn(None, &node.place, message);
    }

    let mut style =
        Style::new(Preset::named(&text(preset)).unwrap_or_default()).with_theme(colours);
    if let Some(typeface) = Typeface::named(&text(font)) {
        style = style.with_typeface(typeface);
    }
    if let Some(Value::Number(points)) = type_size {
        style = style.with_type_size(points);
    }
    style
}
