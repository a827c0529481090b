"""The commands that answer a question."""

import json
import os
import tempfile
from collections.abc import Iterable
from typing import Any

from . import _native
from ._values import is_list, word


def _joined(value: object) -> str:
    items = value if isinstance(value, Iterable) and is_list(value) else [value]
    return ",".join(map(word, items))


def _ask(command: str, flags: dict[str, object]) -> dict[str, Any]:
    rows = flags.get("matrix")
    if isinstance(rows, Iterable) and is_list(rows):
        # The command reads a matrix from a file.
        with tempfile.TemporaryDirectory() as directory:
            path = os.path.join(directory, "matrix.csv")
            with open(path, "w", encoding="utf-8") as file:
                file.writelines(_joined(row) + "\n" for row in rows)
            answer = _ask(command, {**flags, "matrix": path})
        return {**answer, "matrix": None}
    arguments = [
        f"--{name.replace('_', '-')}" + ("" if value is True else f"={_joined(value)}")
        for name, value in flags.items()
        if value is not None
    ]
    return dict(json.loads(_native.ask([command, *arguments])))


def rate(**flags: object) -> dict[str, Any]:
    """R(D) and its relatives; with `n` and `epsilon`, bounds on the least rate.

    The source is `p`; or `pmf`, with a `matrix` if you like; or a `model` with its `variance`,
    `erasure` or `symbols`. `criterion` is "excess", "mean" or "variable". `blocklength` and
    `distortion` take these too.

    >>> rate(p=0.3, distortion=0.1, epsilon=0.1, n=1000)["radius"]
    100
    """
    return _ask("rate", flags)


def blocklength(**flags: object) -> dict[str, Any]:
    """How long a block must be to work at a `rate`.

    >>> round(blocklength(p=0.3, distortion=0.1, epsilon=0.1, rate=0.484084)["estimate"])
    100
    """
    return _ask("blocklength", flags)


def distortion(**flags: object) -> dict[str, Any]:
    """The least distortion at a `rate`; with `n` and `epsilon`, bounds on it.

    >>> distortion(p=0.3, rate=0.5, epsilon=0.1, n=100)["upper"]
    0.1
    """
    return _ask("distortion", flags)


def codebook(**flags: object) -> dict[str, Any]:
    """The best short code, or how a given code does.

    >>> codebook(p=0.3, n=3, codewords=4)["codebook"]
    ['000', '001', '010', '100']
    """
    return _ask("codebook", flags)


def solve(**flags: object) -> dict[str, Any]:
    """A point of R(D) for any finite source. `matrix` is a path, or the rows themselves.

    >>> round(solve(pmf=[0.5, 0.5], matrix=[[0, 1], [1, 0]], rate=0.5)["distortion"], 6)
    0.110028
    """
    return _ask("solve", flags)


def verify() -> dict[str, Any]:
    """The tutorial's claims, each with its computed verdict."""
    return _ask("verify", {})
