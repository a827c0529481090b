//! Draws the figures in parallel, and stores their files.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use rayon::ThreadPool;
use rayon::prelude::*;
use rd_plot::{Figure, Format};

use super::names;
use super::store::{State, Store};

/// What became of one figure. It holds no picture, so memory does not grow with the figures.
pub(super) struct Outcome<'a> {
    pub(super) name: &'a str,
    pub(super) figure: &'a Figure,
    pub(super) time: Duration,
    pub(super) built: Result<Built, String>,
}

pub(super) struct Built {
    pub(super) files: Vec<(String, State)>,
    pub(super) size: (f64, f64),
    pub(super) results: Vec<(String, f64)>,
    pub(super) warnings: Vec<String>,
}

/// Builds each figure, and announces it when it is done. The outcomes are in the figures' order.
pub(super) fn all<'a>(
    figures: &[(&'a str, &'a Figure)],
    (formats, dpi): (&[Format], u32),
    store: &Store,
    pool: &ThreadPool,
    announce: &(dyn Fn(&Outcome) + Sync),
) -> Vec<Outcome<'a>> {
    let build_one = |&(name, figure): &(_, _)| {
        let started = Instant::now();
        let attempt = catch_unwind(AssertUnwindSafe(|| build(name, figure, formats, dpi, store)));
        let outcome = Outcome {
            name,
            figure,
            time: started.elapsed(),
            built: attempt.unwrap_or(Err("drawing it failed because of a bug in rdfig".into())),
        };
        announce(&outcome);
        outcome
    };
    // A part that fails here fails again in each figure that uses it, which then says so.
    let parts = || Figure::compute_parts(figures.iter().map(|(_, figure)| *figure));
    let _ = catch_unwind(AssertUnwindSafe(|| pool.install(parts)));
    // Slow figures start first, so that no thread is left with one at the end.
    let mut queue: Vec<_> = figures.iter().enumerate().collect();
    queue.sort_by_key(|(_, (_, figure))| !figure.is_slow());
    let build_all = queue.into_iter().par_bridge().map(|(index, named)| (index, build_one(named)));
    pool.install(|| build_all.collect::<BTreeMap<_, _>>()).into_values().collect::<Vec<_>>()
}

fn build(
    name: &str,
    figure: &Figure,
    formats: &[Format],
    dpi: u32,
    store: &Store,
) -> Result<Built, String> {
    let drawing = figure.draw().map_err(|error| error.to_string())?;
    // All are encoded before any is written, so that a figure that fails keeps its old files.
    let encode = |(file, format, step): (String, Format, Option<usize>)| {
        let step = step.and_then(|step| drawing.step(step));
        let bytes = step.as_ref().unwrap_or(&drawing).encode(format, dpi);
        Ok((file, format, bytes.map_err(|error| error.to_string())?))
    };
    let encoded = names::of_figure(name, figure, formats).into_iter().map(encode);
    let encoded: Vec<(String, Format, Vec<u8>)> = encoded.collect::<Result<_, String>>()?;
    let files = encoded.into_iter().map(|(file, format, bytes)| {
        store
            .put(&file, &bytes, |stored| drawing.agrees(format, &bytes, stored))
            .map(|state| (file, state))
    });
    let thinned = formats.iter().filter(|&&format| drawing.picture().is_thinned_in(format)).map(|&format| {
        let file = names::file_name(name, format);
        format!("{file} has only some of the points, since TeX lacks the memory for all; the PDF has them")
    });
    Ok(Built {
        files: files.collect::<Result<_, _>>()?,
        size: drawing.size(),
        results: drawing.results().to_vec(),
        warnings: drawing.warnings().iter().map(ToString::to_string).chain(thinned).collect(),
    })
}
