import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeAlias, final

__all__ = [
    "VERSION",
    "Config",
    "Drawing",
    "ask",
    "codebook",
    "column_keys",
    "keys_of",
    "models",
    "run",
    "solve",
    "verify",
]

VERSION: str

# By name: one number, as a float or as exact text; or one for each point of the shape, as the
# bytes of an array of floats or as a list of texts.
_Numbers: TypeAlias = dict[str, float | str | bytes | list[str]]
# A path, or {"text": what the file would hold}.
_File: TypeAlias = str | os.PathLike[str] | dict[str, str]
_Matrix: TypeAlias = _File | list[list[float]]
# A name, and each column's heading and cells: the bytes of an array of floats, or texts.
_Table: TypeAlias = tuple[str, list[tuple[str, bytes | list[str]]]]

def run(arguments: list[str]) -> int:
    """Runs the command line, and returns its exit code."""

def models() -> dict[str, list[str]]:
    """The parameters of each named model."""

def ask(
    shape: Sequence[int],
    numbers: _Numbers,
    unknown: str,
    *,
    pmf: list[str] | None,
    matrix: _Matrix | None,
    model: str | None,
    criterion: str | None,
    channel: str | None = None,
    all: bool = False,
    certificate: str | os.PathLike[str] | None = None,
) -> Any:
    """The report for one unknown, as a dict.

    If the shape has dimensions, this gives a pair: the first point's report, and a dict of columns
    with a row for each point. So do `solve` and `codebook`.
    """

def solve(
    shape: Sequence[int], numbers: _Numbers, *, pmf: list[str] | None, matrix: _Matrix | None
) -> Any: ...
def codebook(
    shape: Sequence[int],
    numbers: _Numbers,
    *,
    code: str | None,
    words: _File | None,
    generator: _File | None,
) -> Any: ...
def verify() -> Any: ...
def column_keys() -> list[str]:
    """The keys of a series that choose a column of its data, starting with x and y."""

def keys_of(kind: str) -> list[str]:
    """The keys of a kind of figure, without those that every kind has."""

@final
class Config:
    """A checked config, from its text or its file.

    It reads `files` in place of the disk, and a series' `data` may name one of `tables`. Each of
    `parts` replaces the figure of a name with a figure of another config.
    """

    def __new__(
        cls,
        origin: str | Path,
        files: list[tuple[str, bytes]],
        tables: list[_Table],
        parts: list[tuple[str, Config, str]],
    ) -> Config: ...
    def files(self) -> list[tuple[str, bytes]]:
        """Each file that it was read from, with its content."""

    def kinds(self) -> list[tuple[str, str]]:
        """The name and the kind of each figure."""

    def draw(self, name: str) -> Drawing: ...

@final
class Drawing:
    """A figure that has been computed and laid out."""

    @property
    def warnings(self) -> list[str]: ...
    def encode(self, format: str, dpi: int | None, step: int | None) -> bytes: ...
    def series(self) -> list[tuple[str, str, list[float], list[float]]]:
        """The panel, id, xs and ys of each."""

    def results(self) -> list[tuple[str, float]]: ...
