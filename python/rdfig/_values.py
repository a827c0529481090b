"""Python's values as the numbers and the text that rdfig reads. rdfig itself checks their range."""

import json
import numbers
import os
import reprlib
from collections.abc import Iterable, Mapping
from typing import Any, TypeGuard

import numpy as np

from .typing import Array, Floats


def is_list(value: object) -> TypeGuard[Iterable[Any]]:
    """Whether it holds items. A numpy array of no dimensions is one number."""
    is_scalar = isinstance(value, str | bytes | Mapping) or getattr(value, "ndim", None) == 0
    return isinstance(value, Iterable) and not is_scalar


def word(name: str, value: object, wanted: str = "a number") -> str:
    """One value as it would be typed. A float32 keeps its short form, and a Fraction is exact."""
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, str):
        return value
    if isinstance(value, numbers.Number) or getattr(value, "ndim", None) == 0:
        return str(value).lower()
    raise ValueError(f"{name}={reprlib.repr(value)}: it is not {wanted}")


def as_array(name: str, value: object) -> Array:
    """The items of a list or an array. A masked item is NaN."""
    if np.ma.isMaskedArray(value):
        return np.ma.filled(np.ma.asarray(value).astype(float), np.nan)
    if is_list(value) and not hasattr(value, "__array__"):
        value = list(value)
    try:
        return np.asarray(value)
    except ValueError:
        raise ValueError(f"{name}={reprlib.repr(value)}: its rows differ in length") from None


def as_floats(array: Array) -> Floats:
    """A float32 of 0.3 becomes 0.3, which is what it prints as, and not 0.30000001192."""
    is_narrow = array.dtype.kind == "f" and array.dtype.itemsize < 8
    return (array.astype(str) if is_narrow else array).astype(np.float64, copy=False)


def toml(name: str, value: object) -> str:
    """The value of the key `name`, on one line."""
    if isinstance(value, Mapping):
        return "{ " + ", ".join(settings(value)) + " }"
    if is_list(value):
        return "[" + ", ".join(toml(name, item) for item in value) + "]"
    text = word(name, value, "a number, a bool, a str, a path, a list or a dict")
    if isinstance(value, str | os.PathLike) or "/" in text:
        # JSON's escapes are TOML's, but for the one character that JSON leaves as it is.
        return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
    return text


def settings(table: Mapping[str, object]) -> list[str]:
    """Each `key = value` of a table. A key whose value is None is left out."""
    given = ((str(key), value) for key, value in table.items() if value is not None)
    return [f"{toml(key, key)} = {toml(key, value)}" for key, value in given]
