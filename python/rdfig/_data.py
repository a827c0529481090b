"""The data of a series, from arrays, pairs of arrays and data frames."""

import numbers
import sys
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _native
from ._values import as_array, as_floats, is_list

if TYPE_CHECKING:
    from ._native import _Table

_Column = tuple[str, object]


def with_table(
    name: str, series: Mapping[str, object]
) -> tuple[dict[str, object], "_Table | None"]:
    """The keys of a series, and the table that its `data` then names if it has columns in memory.

    Messages call the table `name`.
    """
    keys = {key: value for key, value in series.items() if value is not None}
    arrays = [key for key in _native.column_keys() if is_list(keys.get(key))]
    keys |= {key: list(it) for key, it in keys.items() if isinstance(it, Iterator)}
    if "data" in keys:
        columns = _columns(name, keys)
        if columns is None and arrays:
            raise ValueError(
                f"{name}: `{arrays[0]}` is an array, so `data` must be a data frame or be left out"
            )
    elif not arrays:
        columns = None
    elif {"x", "y"} <= set(arrays):
        # There are no columns for a number to choose from, so it is the value at every point.
        columns, size = [], len(as_array(name, keys["x"]))
        constants = [it for it in _native.column_keys() if isinstance(keys.get(it), numbers.Number)]
        keys |= {key: np.full(size, keys[key]) for key in constants}
        arrays += constants
    else:
        raise ValueError(f"{name}: without `data`, both `x` and `y` must be arrays")
    if columns is None:
        return keys, None
    for key in arrays:
        columns.append((_heading(keys[key]), keys[key]))
        keys[key] = len(columns)
    cells = [(heading, _cells(name, column)) for heading, column in columns]
    return keys | {"data": name}, (name, cells)


def _columns(name: str, keys: dict[str, object]) -> list[_Column] | None:
    """None if `data` is a path, or a list of rows that the config can read as it is."""
    data: Any = keys["data"]
    if (headings := _headings(data)) is not None:
        if len(set(headings)) < len(headings):
            raise ValueError(f"{name}: two columns have the same name")
        # A number that labels a column means that column, and not the one at that place.
        for key in _native.column_keys():
            if isinstance(keys.get(key), numbers.Integral) and keys[key] in headings:
                keys[key] = str(keys[key])
        # A pandas index that has a name, such as one from groupby, holds data too.
        index: Any = getattr(data, "index", None)
        levels = [it for it in getattr(index, "names", []) if it is not None and it not in headings]
        columns = [(str(level), index.get_level_values(level)) for level in levels]
        return columns + [(_joined(heading), data[heading]) for heading in headings]
    if (pandas := sys.modules.get("pandas")) and isinstance(data, pandas.Series):
        return [(_heading(data.index), data.index), (_heading(data), data)]
    if not is_list(data):
        return None
    if isinstance(data, np.ndarray) and data.ndim == 2 and data.dtype.kind in "fiu":
        _is_columns(name, keys, data, data.shape[1:] * min(len(data), 1))
        # As for rows in a config, each column that is not chosen is the one at its own place.
        keys.update({"x": 1, "y": 2} | keys)
        return [("", column) for column in data.T]
    items = data if isinstance(data, tuple) else list(data)
    keys["data"] = items
    if items and all(isinstance(item, Mapping) for item in items):
        headings = list(dict.fromkeys(heading for item in items for heading in item))
        return [(str(heading), [item.get(heading) for item in items]) for heading in headings]
    if items and not any(map(is_list, items)):
        raise ValueError(f'{name}: `data` is one sequence; write {{"x": xs, "y": ys}} for two')
    if all(is_list(item) and hasattr(item, "__len__") for item in items):
        lengths = tuple(len(item) for item in items)
        if _is_columns(name, keys, items, lengths):
            return [(_heading(item), item) for item in items]
    return None


def _headings(data: Any) -> list[Any] | None:
    """The columns of a pandas or polars frame, a dict or a structured array."""
    if isinstance(data, Mapping):
        return list(data)
    if isinstance(data, np.ndarray):
        return list(data.dtype.names) if data.dtype.names else None
    headings = getattr(data, "columns", None)
    return None if headings is None else list(headings)


def _heading(column: object) -> str:
    heading = getattr(column, "name", None)
    return heading if isinstance(heading, str) else ""


def _joined(heading: object) -> str:
    """A name of several levels as a file has it: `rate` over `mean` is "rate mean"."""
    levels = heading if isinstance(heading, tuple) else (heading,)
    return " ".join(str(level) for level in levels if level != "")


def _is_columns(name: str, keys: Mapping[str, object], data: Any, lengths: tuple[int, ...]) -> bool:
    """Whether the items of `data` are columns and not rows. It refuses if they could be either."""
    chosen = [keys[key] for key in _native.column_keys() if key in keys]
    needed = max([2, *(int(number) for number in chosen if isinstance(number, numbers.Integral))])
    count, length, is_tuple = len(data), max(lengths, default=0), isinstance(data, tuple)
    if is_tuple and count == needed != length:
        return True
    if count == needed == length:
        is_arrays = isinstance(data, list) and all(hasattr(item, "__array__") for item in data)
        is_doubtful = is_tuple or is_arrays
    else:
        # As rows they would have numbers to spare, as columns that are read sideways do.
        is_wide = length > needed <= count < length + is_tuple
        is_doubtful = is_wide and not {"x", "y"} <= keys.keys()
    if is_doubtful:
        choose = ', with "x": 1 and "y": 2 to choose two numbers of each' * (length > needed)
        raise ValueError(
            f"{name}: these {count} sequences of {length} numbers could be columns or points. "
            'For columns, write {"x": xs, "y": ys} in place of `data`. For points, write a list of '
            f'lists, as in {{"data": [[x1, y1], [x2, y2]]}}{choose}'
        )
    return False


def _cells(name: str, column: object) -> bytes | list[str]:
    array = as_array(name, column)
    if array.ndim != 1:
        raise ValueError(f"{name}: a column must have one dimension, not the shape {array.shape}")
    if array.dtype.kind in "fiub":
        return as_floats(array).tobytes()
    # Among other objects, None and the NA of pandas are gaps.
    missing = getattr(sys.modules.get("pandas"), "NA", None)
    items = [np.nan if item is None or item is missing else item for item in array]
    is_real = (isinstance(it, numbers.Number) and not isinstance(it, complex) for it in items)
    if array.dtype.kind == "O" and all(is_real):
        return np.array(items, dtype=np.float64).tobytes()
    return ["" if item != item else str(item) for item in items]
