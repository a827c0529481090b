//! Answers a call at each of its points: in parallel, without the GIL, and until Ctrl-C.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use pyo3::prelude::*;
use pyo3::types::PyDict;
use rayon::prelude::*;

use crate::columns::Column;
use crate::grid::{Grid, Point};
use crate::refusal::Refusal;
use crate::writer::Cell;
use crate::{export, notes};

/// Runs `work` without the GIL. Ctrl-C raises `KeyboardInterrupt`, and stops it.
pub(crate) fn compute<T: Send + 'static>(
    python: Python<'_>,
    work: impl FnOnce() -> Result<T, Refusal> + Send + 'static,
) -> PyResult<T> {
    let check = || Python::attach(|python| python.check_signals());
    let outcome = python.detach(|| rdfig::interruptibly(|| Ok(work()), check))?;
    Ok(outcome.map_err(Refusal::from)??)
}

/// The arguments of a call that are the same at each point, and what to do at one.
pub(crate) trait Call: Send + Sync + 'static {
    /// A point whose numbers have been checked.
    type Checked;
    /// What the check of one point leaves for that of the next.
    type Kept: Default;

    /// Whether a point takes only microseconds, which is less than it takes to start a thread.
    fn is_instant(&self) -> bool {
        false
    }

    fn check(&self, point: Point<'_>, kept: &mut Self::Kept) -> Result<Self::Checked, Refusal>;

    /// Computes the report, and writes it.
    fn answer(&self, checked: Self::Checked, cell: Cell<'_>) -> Result<(), Refusal>;
}

/// For one number in each argument, the report as a dict. Otherwise a tuple of the first point's
/// report, and the dict of the columns of all.
pub(crate) fn answer<'py>(
    python: Python<'py>,
    grid: Grid,
    call: impl Call,
) -> PyResult<Bound<'py, PyAny>> {
    if grid.is_scalar() && call.is_instant() {
        return export::value(python, &stretch(&grid, &call, 0, 1)?, 0);
    }
    let (grid, end) = (Arc::new(grid), Arc::new(AtomicUsize::new(usize::MAX)));
    let shared = (grid.clone(), end.clone());
    let computed = compute(python, move || every_point(&shared.0, &call, &shared.1));
    // An instant point never looks for an interrupt, so the points that are left are called off.
    end.store(0, Ordering::Relaxed);
    let mut columns = computed?;
    let first = export::value(python, &columns, 0)?;
    if grid.is_scalar() {
        return Ok(first);
    }
    let notes = notes::summary(&grid, &columns.take_field("notes"));
    let arrays = match columns {
        Column::Null => PyDict::new(python).into_any(),
        _ => export::arrays(python, &columns, grid.size())?,
    };
    arrays.set_item("notes", notes)?;
    Ok((first, arrays).into_pyobject(python)?.into_any())
}

/// The reports of `count` points from `start` on.
fn stretch(grid: &Grid, call: &impl Call, start: usize, count: usize) -> Result<Column, Refusal> {
    let (mut columns, mut kept) = (Column::Null, Default::default());
    for row in 0..count {
        let point = grid.point(start + row);
        let written = call
            .check(point, &mut kept)
            .and_then(|it| call.answer(it, Cell::new(&mut columns, row)));
        written.map_err(|refusal| point.explain(refusal))?;
    }
    Ok(columns)
}

/// No stretch that starts at `end` or after is begun. A refusal lowers it, so that the error is
/// always that of the first bad point.
fn every_point(grid: &Grid, call: &impl Call, end: &AtomicUsize) -> Result<Column, Refusal> {
    let (size, step) = (grid.size(), if call.is_instant() { 1024 } else { 1 });
    if !call.is_instant() {
        // A mistake in the last point is reported now, and not after the work on all the others.
        let mut kept = Default::default();
        for point in (0..size).map(|index| grid.point(index)) {
            call.check(point, &mut kept).map_err(|refusal| point.explain(refusal))?;
        }
    }
    let starts = (0..size).into_par_iter().step_by(step).with_max_len(1);
    let stretches = starts.map(|start| {
        if start >= end.load(Ordering::Relaxed) {
            return Ok(Column::Null);
        }
        stretch(grid, call, start, step.min(size - start)).inspect_err(|_| {
            end.fetch_min(start, Ordering::Relaxed);
        })
    });
    let mut columns = Column::Null;
    for (index, stretch) in stretches.collect::<Vec<_>>().into_iter().enumerate() {
        columns.put(index * step, stretch?);
    }
    Ok(columns)
}
