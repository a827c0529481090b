"""The calculator's arguments, in the form that `_native` takes."""

import functools
import math
import os
import reprlib
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numpy as np

from ._values import as_array, as_floats, is_list, word
from .typing import Array

if TYPE_CHECKING:
    from ._native import _File, _Matrix, _Numbers

# An answer takes a few hundred bytes for each point.
MOST_POINTS = 10**7

_Function = TypeVar("_Function", bound=Callable[..., Any])


def broadcast(given: Mapping[str, object]) -> tuple[tuple[int, ...], "_Numbers"]:
    """The shape that the arguments broadcast to, and each one that is not None."""
    numbers: _Numbers = {}
    arrays = {}
    for name, value in given.items():
        if value is None:
            continue
        if isinstance(value, float):
            numbers[name] = value
        elif is_list(value) or (hasattr(value, "__array__") and np.ndim(as_array(name, value))):
            numbers[name], arrays[name] = b"", as_array(name, value)
        else:
            numbers[name] = word(name, value)
    if not arrays:
        return (), numbers
    shape = _common_shape(arrays)
    for name, array in arrays.items():
        if array.dtype.kind in "fiu":
            numbers[name] = np.broadcast_to(as_floats(array), shape).tobytes()
        else:
            numbers[name] = [word(name, item) for item in np.broadcast_to(array, shape).flat]
    return shape, numbers


def _common_shape(arrays: Mapping[str, Array]) -> tuple[int, ...]:
    shapes = ", ".join(f"{name} has shape {array.shape}" for name, array in arrays.items())
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        raise ValueError(
            f"the arguments cannot be broadcast together: {shapes}. "
            "For every combination, give each its own axis, as in x[:, None]"
        ) from None
    if math.prod(shape) > MOST_POINTS:
        raise ValueError(f"{shapes}: that is more than the {MOST_POINTS} points of one call")
    return shape


def text(name: str, value: object) -> str | None:
    """An argument that is one word, or None."""
    if value is None or isinstance(value, str):
        return value
    raise ValueError(f"{name}={reprlib.repr(value)}: it must be one str")


def probabilities(pmf: object) -> list[str] | None:
    """The entries of a pmf."""
    if pmf is None:
        return None
    if is_list(pmf):
        return [word(f"pmf[{index}]", entry) for index, entry in enumerate(pmf)]
    return word("pmf", pmf).split(",")


def file_or_lines(name: str, value: object) -> "_File | None":
    """A path, or the text of a file that has each item of a list on a line."""
    if value is None or isinstance(value, str | os.PathLike):
        return value
    rows = as_array(name, value) if hasattr(value, "__array__") else value
    if not is_list(rows):
        raise ValueError(f"{name}={reprlib.repr(value)}: it must be a list of rows, or a path")
    if isinstance(rows, np.ndarray) and rows.dtype.kind == "b":
        rows = rows.astype(int)
    cells = (row if is_list(row) else [row] for row in rows)
    return {"text": "".join(",".join(word(name, cell) for cell in row) + "\n" for row in cells)}


def costs(matrix: object) -> "_Matrix | None":
    """A distortion matrix. Rows that have fractions or labels are read as a file would be."""
    if not is_list(matrix):
        return file_or_lines("matrix", matrix)
    rows = matrix if hasattr(matrix, "__array__") else list(matrix)
    try:
        array = np.asarray(rows)
    except ValueError:
        return file_or_lines("matrix", rows)
    if array.ndim != 2 or array.dtype.kind not in "fiub":
        return file_or_lines("matrix", rows)
    floats: list[list[float]] = as_floats(array).tolist()
    return floats


class ArgumentError(TypeError, ValueError):
    """An unknown or missing argument. It is a `ValueError` too, as all bad input is."""


def checks_its_arguments(function: _Function) -> _Function:
    """The function, raising `ArgumentError` if a call does not fit its signature."""

    @functools.wraps(function)
    def checked(*arguments: object, **keywords: object) -> Any:
        try:
            return function(*arguments, **keywords)
        except TypeError as error:
            # Python refuses such a call before the function has a frame.
            if error.__traceback__ and error.__traceback__.tb_next:
                raise
            raise ArgumentError(*error.args) from None

    return cast(_Function, checked)
