//! Configs that are ten times the paper's in one respect.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use rd_plot::Figure;
use rdfig::Config;

/// The table of a figure, with `changes` in place of its own values.
fn table(name: &str, figure: &Figure, changes: &[(&str, &str)]) -> String {
    let kept = figure.parameters().filter(|(key, _)| changes.iter().all(|change| change.0 != *key));
    let settings = kept
        .map(|(key, value)| format!("{key} = {value}\n"))
        .chain(changes.iter().map(|(key, value)| format!("{key} = {value}\n")));
    format!("[figure.{name}]\nkind = '{}'\n{}", figure.kind().name(), settings.collect::<String>())
}

pub(super) fn ten_times_the_figures(config: &Config) -> String {
    (0..10)
        .flat_map(|copy| {
            config
                .figures()
                .map(move |(name, figure)| table(&format!("{name}_{copy}"), figure, &[]))
        })
        .collect()
}

pub(super) fn ten_times_the_points(config: &Config) -> String {
    let denser = |kind| match kind {
        "binary_entropy" => Some(("p", "{ from = 0, to = 1, points = 4010 }")),
        "rate_distortion_curves" | "dispersion_curves" => {
            Some(("distortion", "{ from = 0, to = 0.5, points = 2010 }"))
        }
        "dtilted_info" | "comprehensive_comparison" => {
            Some(("distortion", "{ from = 0.01, to = 0.29, points = 2010 }"))
        }
        "ba_vs_closedform" => Some(("slope", "{ from = 0.5, to = 50, points = 2000 }")),
        "rate_vs_blocklength" => Some(("n", "{ from = 50, to = 5000, points = 2000 }")),
        "finite_blocklength" | "bound_gap" => Some(("points", "400")),
        "clt_histogram" => Some(("n", "60")),
        _ => None,
    };
    config
        .figures()
        .map(|(name, figure)| table(name, figure, denser(figure.kind().name()).as_slice()))
        .collect()
}

/// A noisy falling curve with error bars. It is streamed, since this process's memory would be
/// counted in that of its children.
pub(super) fn write_million_rows(path: &Path) -> io::Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    writeln!(file, "n,rate,sd")?;
    for row in (0..1_000_000).map(f64::from) {
        let n = 50.0 + row / 200.0;
        writeln!(file, "{n:.3},{:.6},0.002", 0.42 + n.sqrt().recip() + 0.01 * (row * row).sin())?;
    }
    file.flush()
}
