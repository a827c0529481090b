"""Python's values as the text that a config or a flag would hold. rdfig itself checks them."""

import json
import numbers
import os
from collections.abc import Iterable, Mapping


def is_list(value: object) -> bool:
    """Whether it holds items. A numpy array of no dimensions is one number."""
    is_scalar = isinstance(value, str | bytes | Mapping) or getattr(value, "ndim", None) == 0
    return isinstance(value, Iterable) and not is_scalar


def word(value: object) -> str:
    """One value as it would be typed. A float32 keeps its short form, and a Fraction is exact."""
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, str):
        return value
    if isinstance(value, numbers.Number) or getattr(value, "ndim", None) == 0:
        return str(value).lower()
    raise ValueError(f"{value!r} is not a number, a switch, a text or a path")


def toml(value: object) -> str:
    """A value on one line. A key whose value is None is left out."""
    if isinstance(value, Mapping):
        return "{ " + ", ".join(settings(value)) + " }"
    if isinstance(value, Iterable) and is_list(value):
        return "[" + ", ".join(map(toml, value)) + "]"
    text = word(value)
    if isinstance(value, str | os.PathLike) or "/" in text:
        # JSON's escapes are TOML's, but for the one character that JSON leaves as it is.
        return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
    return text


def settings(table: Mapping[str, object]) -> list[str]:
    """Each `key = value` of a table."""
    given = ((key, value) for key, value in table.items() if value is not None)
    return [f"{toml(str(key))} = {toml(value)}" for key, value in given]
