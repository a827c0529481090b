"""Gives the columns of an answer the shape of its arguments."""

import functools
import math
import sys
from typing import Any, get_args, get_origin

import numpy as np

from .typing import Array, _Text

if sys.version_info >= (3, 11):
    from typing import get_type_hints
else:
    from typing_extensions import get_type_hints

# The keys whose values are the same at every point, and so do not become arrays.
_FIXED = {"model", "pmf", "matrix", "source_labels", "reproduction_labels", "criterion", "channel"}


def shaped(kind: Any, shape: tuple[int, ...], native: Any) -> Any:
    """What `_native` has answered, as the TypedDict `kind` describes it."""
    if not shape:
        return native
    first, columns = native
    if math.prod(shape) == 0:
        first = {}
        columns = dict.fromkeys(_hints(kind), None) | {"notes": []}
    answer = {}
    for key, column in columns.items():
        if key == "notes":
            answer[key] = column
        elif key in _FIXED or (key == "bounds" and first and column is None):
            answer[key] = first.get(key)
        elif key == "all_bounds":
            answer[key] = _by_name(column or [], shape)
        else:
            answer[key] = _array(_hints(kind)[key], shape, column)
    return answer


@functools.cache
def _hints(kind: Any) -> dict[str, Any]:
    return get_type_hints(get_origin(kind) or kind)


def _array(hint: Any, shape: tuple[int, ...], column: Any) -> Any:
    """A column that is None is null at every point, so only the hint can say what it holds."""
    choices = [hint, *get_args(hint)]
    records = [choice for choice in choices if hasattr(get_origin(choice), "__total__")]
    if records:
        hints = _hints(records[0])
        columns = column or dict.fromkeys(hints)
        return {key: _array(hints[key], shape, inner) for key, inner in columns.items()}
    if column is None:
        return np.full(shape, None if _Text in choices else np.nan)
    if isinstance(column, list):
        column = np.fromiter(column, dtype=object, count=len(column))
    array: Array = column
    return array.reshape(shape + array.shape[1:])


def _by_name(points: list[list[dict[str, Any]]], shape: tuple[int, ...]) -> list[dict[str, Any]]:
    """The bounds of all points, with one entry for each. It is NaN where it does not apply."""
    numbers = ["rate", "log2_codewords"]
    merged: dict[tuple[str, str], dict[str, Any]] = {}
    for index, bounds in enumerate(points):
        for bound in bounds:
            name = (bound["name"], bound["side"])
            if name not in merged:
                merged[name] = bound | {key: np.full(shape, np.nan) for key in numbers}
            for key in numbers:
                merged[name][key].flat[index] = np.nan if bound[key] is None else bound[key]
    return sorted(merged.values(), key=lambda bound: bound["side"] != "converse")
