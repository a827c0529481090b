use std::fmt::Write;

use crate::number::{plain, round};
use crate::{AxisId, Datum, Drawing};

pub(super) fn encode(drawing @ Drawing { chart, .. }: &Drawing) -> String {
    // Only a chart with a heat map has the column z, which its other series leave empty.
    let has_z = chart.plots().any(|(_, plot)| plot.heat_map().is_some());
    let mut text = format!("panel,series,x,y{}\n", if has_z { ",z" } else { "" });
    let (number, end) = (|value| plain(round(value, 12)), if has_z { "," } else { "" });
    for (letter, panel) in chart.panels() {
        for layer in
            panel.layers().iter().filter(|layer| !layer.is_annotation && drawing.shows(layer))
        {
            if let Some(map) = layer.as_heat_map() {
                let series = cell(&layer.id);
                for [x, y, z] in map.cells().map(|cell| cell.map(number)) {
                    text += &format!("{letter},{series},{x},{y},{z}\n");
                }
                continue;
            }
            let mut write = |series: &str, rows: &mut dyn Iterator<Item = [f64; 2]>| {
                let series = cell(series);
                for [x, y] in rows.map(|row| row.map(number)) {
                    // Writing to a string cannot fail.
                    let _ = writeln!(text, "{letter},{series},{x},{y}{end}");
                }
            };
            write(&layer.id, &mut layer.points().map(|point| [point.x, point.y]));
            if layer.points().any(|point| point.error > 0.0) {
                let errors = &mut layer.points().map(|point| [point.x, point.error]);
                write(&format!("{}/error", layer.id), errors);
            }
            for (along, prefix) in [(AxisId::Y, ""), (AxisId::X, "x_")] {
                let has_ends = |point: &Datum| along == AxisId::X || point.error == 0.0;
                let all = layer.points().filter(has_ends).filter_map(|point| point.interval(along));
                for (end, name) in ["lower", "upper"].into_iter().enumerate() {
                    let rows = all.clone().map(|ends| [ends[end].x, ends[end].y]);
                    let rows = &mut rows.filter(|row| row.iter().all(|value| value.is_finite()));
                    write(&format!("{}/{prefix}{name}", layer.id), rows);
                }
            }
        }
    }
    text
}

/// Text as one cell, which no spreadsheet takes for a formula or splits at its own separator.
fn cell(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    let text = if is_formula { format!("'{text}") } else { text.to_owned() };
    if text.contains([',', ';', '"']) || text.contains(char::is_control) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
