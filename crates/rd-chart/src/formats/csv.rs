use crate::chart::Chart;
use crate::number::{plain, round};

/// No cell needs quoting, or can be taken for a formula: a series is named by a word of ours,
/// then at most a number or a source's checked name.
pub(super) fn encode(chart: &Chart) -> String {
    let mut text = String::from("panel,series,x,y\n");
    let table = chart.table.iter().map(|series| ('b', series));
    let plotted = chart
        .panels()
        .flat_map(|(letter, plot)| plot.series.iter().map(move |series| (letter, series)));
    for (panel, series) in table.chain(plotted) {
        let Some(name) = &series.name else { continue };
        for &(x, y) in &series.points {
            text += &format!("{panel},{name},{},{}\n", plain(round(x, 12)), plain(round(y, 12)));
        }
    }
    text
}
