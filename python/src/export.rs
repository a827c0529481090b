//! Columns as Python's values: one row as plain values, or all rows as arrays.

use std::sync::Arc;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyDict, PyList};

use crate::columns::{Column, Kind};

type Object<'py> = Bound<'py, PyAny>;

/// What `json.loads` would make of one row's JSON.
pub(crate) fn value<'py>(
    python: Python<'py>,
    column: &Column,
    row: usize,
) -> PyResult<Object<'py>> {
    let none = || Ok(python.None().into_bound(python));
    match column {
        Column::Null => none(),
        Column::Numbers(kind, numbers) => {
            match (kind, numbers.get(row).filter(|it| !it.is_nan())) {
                (_, None) => none(),
                (Kind::Float, Some(&number)) => number.into_bound_py_any(python),
                (Kind::Whole, Some(&number)) => (number as i64).into_bound_py_any(python),
                (Kind::Truth, Some(&number)) => (number != 0.0).into_bound_py_any(python),
            }
        }
        Column::Texts(texts) => texts.get(row).and_then(Option::as_deref).into_bound_py_any(python),
        Column::Lists(lists) => lists.span(row).map_or_else(none, |span| {
            let items = span.map(|item| value(python, &lists.items, item));
            items.collect::<PyResult<Vec<_>>>()?.into_bound_py_any(python)
        }),
        Column::Fields(fields) => dict(python, fields, |column| value(python, column, row)),
    }
}

/// All `size` rows. Numbers and lists of numbers become an array whose first axis is the row, fields
/// a dict, and anything else a list of each row's value. A column that is all null becomes None.
pub(crate) fn arrays<'py>(
    python: Python<'py>,
    column: &Column,
    size: usize,
) -> PyResult<Object<'py>> {
    if let Some((kind, mut shape)) = numeric_shape(column) {
        shape.insert(0, size);
        return array(python, column, kind, &shape);
    }
    match column {
        Column::Null => Ok(python.None().into_bound(python)),
        Column::Fields(fields) => dict(python, fields, |column| arrays(python, column, size)),
        _ => {
            let list = PyList::empty(python);
            let mut item = value(python, column, 0)?;
            for row in 0..size {
                if row > 0 && !repeats_text(column, row) {
                    item = value(python, column, row)?;
                }
                list.append(&item)?;
            }
            Ok(list.into_any())
        }
    }
}

fn repeats_text(column: &Column, row: usize) -> bool {
    let Column::Texts(texts) = column else { return false };
    matches!(texts.get(row - 1..=row), Some([Some(last), Some(text)]) if Arc::ptr_eq(last, text))
}

fn dict<'py>(
    python: Python<'py>,
    fields: &[(String, Column)],
    convert: impl Fn(&Column) -> PyResult<Object<'py>>,
) -> PyResult<Object<'py>> {
    let dict = PyDict::new(python);
    for (name, column) in fields {
        dict.set_item(name, convert(column)?)?;
    }
    Ok(dict.into_any())
}

/// For numbers, or lists of them to any depth: their kind, and the longest list at each depth.
fn numeric_shape(column: &Column) -> Option<(Kind, Vec<usize>)> {
    match column {
        Column::Numbers(kind, _) => Some((*kind, Vec::new())),
        Column::Lists(lists) => {
            let (kind, mut shape) = numeric_shape(&lists.items)?;
            shape.insert(0, lists.longest()?);
            Some((kind, shape))
        }
        _ => None,
    }
}

/// Only floats can be NaN, so whole numbers and truths with a null among them stay floats.
fn array<'py>(
    python: Python<'py>,
    column: &Column,
    kind: Kind,
    shape: &[usize],
) -> PyResult<Object<'py>> {
    let mut has_null = false;
    let bytes = PyByteArray::new_with(python, shape.iter().product::<usize>() * 8, |bytes| {
        let cells = bytes.as_chunks_mut().0;
        cells.fill(f64::NAN.to_ne_bytes());
        fill(cells, column, 0..shape[0], &shape[1..]);
        has_null = kind != Kind::Float && cells.iter().any(|&it| f64::from_ne_bytes(it).is_nan());
        Ok(())
    })?;
    let floats = python.import("numpy")?.call_method1("frombuffer", (bytes,))?;
    let floats = floats.call_method1("reshape", (shape,))?;
    match kind {
        Kind::Whole if !has_null => floats.call_method1("astype", ("int64",)),
        Kind::Truth if !has_null => floats.call_method1("astype", ("bool",)),
        _ => Ok(floats),
    }
}

/// Writes these rows, each of this shape, one after the other. What is null is left as it is.
fn fill(cells: &mut [[u8; 8]], column: &Column, rows: std::ops::Range<usize>, shape: &[usize]) {
    for (row, cells) in rows.zip(cells.chunks_mut(shape.iter().product::<usize>().max(1))) {
        match column {
            Column::Numbers(_, numbers) if row < numbers.len() => {
                cells[0] = numbers[row].to_ne_bytes();
            }
            Column::Lists(lists) => {
                fill(cells, &lists.items, lists.span(row).unwrap_or_default(), &shape[1..]);
            }
            _ => {}
        }
    }
}
