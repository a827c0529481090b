"""Figures, from the keys of a config or from a config's file."""

import csv
import functools
import io
import os
import sys
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from . import _native
from ._config import Builder, Config, Member, Table
from .typing import Array, FilePath

Points = tuple[list[float], list[float]]


class Figure:
    """A figure, with its numbers and its files. `rdfig.figure` and `rdfig.load` make them.

    It shows itself in a notebook, and can be a panel or an overlay of another figure. It can be
    copied and pickled; a pickle holds the figure's data too, and needs none of its files.
    """

    def __init__(self, member: Member) -> None:
        self._member = member
        self._has_warned = False

    def _draw(self) -> _native.Drawing:
        drawing = self._member.drawing
        if not self._has_warned:
            self._has_warned = True
            for message in drawing.warnings:
                warnings.warn(_in_own_words(self._member, message), stacklevel=_callers_level())
        return drawing

    @functools.cached_property
    def panels(self) -> dict[str, dict[str, Points]]:
        """The series of each panel, by its letter."""
        panels: dict[str, dict[str, Points]] = {}
        for letter, name, xs, ys in self._draw().series():
            panels.setdefault(letter, {})[name] = (xs, ys)
        return panels

    @functools.cached_property
    def series(self) -> dict[str, Points]:
        """The xs and ys of each series, by its id. If several panels have an id, the first's."""
        series: dict[str, Points] = {}
        for panel in self.panels.values():
            series |= {name: points for name, points in panel.items() if name not in series}
        return series

    @functools.cached_property
    def results(self) -> dict[str, float]:
        """The key results, by their names in `values.tex`."""
        return dict(self._draw().results())

    @functools.cached_property
    def table(self) -> dict[str, Array]:
        """The columns of the figure's CSV file, as arrays: panel, series, x, y, and a heat map's z.

        `pandas.DataFrame(figure.table)` and `polars.DataFrame(figure.table)` make a frame of it.
        """
        header, *rows = csv.reader(io.StringIO(self.encode("csv").decode(), newline=""))
        table = {}
        for index, name in enumerate(header):
            cells = [row[index] for row in rows]
            if name in ("panel", "series"):
                table[name] = np.array([_unguarded(cell) for cell in cells], dtype=str)
            else:
                table[name] = np.array([float(cell or "nan") for cell in cells])
        return table

    def encode(self, format: str, dpi: int | None = None, *, step: int | None = None) -> bytes:
        """The bytes of the figure's file.

        Args:
            format: "pdf", "svg", "png", "eps", "tex" or "csv".
            dpi: The resolution of a PNG. By default it is the config's, or else 300.
            step: For a figure with `steps`, the one to draw, from 1.
        """
        return self._draw().encode(format.lower(), _count("dpi", dpi), _count("step", step))

    def save(self, path: FilePath, dpi: int | None = None, *, step: int | None = None) -> None:
        """Writes the figure to a file, and replaces any file that is there.

        Args:
            path: The file. Its extension chooses the format, as in "bounds.pdf".
            dpi: The resolution of a PNG. By default it is the config's, or else 300.
            step: For a figure with `steps`, the one to draw, from 1.
        """
        Path(path).write_bytes(self.encode(Path(path).suffix.removeprefix("."), dpi, step=step))

    def __getstate__(self) -> dict[str, Any]:
        # A figure that comes back from another process keeps the numbers that were computed there.
        numbers = {"series": self.series, "results": self.results} if self._member.is_drawn else {}
        return vars(self) | numbers

    def _repr_svg_(self) -> str:
        return self.encode("svg").decode()

    def __repr__(self) -> str:
        if self._member.is_drawn or "series" in vars(self):
            return f"<rdfig.Figure of {', '.join(self.series)}>"
        return f"<rdfig.Figure {self._member.name}, not yet computed>"


def _count(name: str, value: int | None) -> int | None:
    if value is not None and not (0 < value < 2**32 and value == int(value)):
        raise ValueError(f"{name}={value}: it must be a positive whole number")
    return None if value is None else int(value)


def _unguarded(cell: str) -> str:
    """The CSV file has an apostrophe before text that a spreadsheet would take for a formula."""
    return cell[1:] if cell[:1] == "'" and cell[1:].lstrip()[:1] in tuple("=+-@") else cell


def _in_own_words(member: Member, message: str) -> str:
    """A key of the figure that `rdfig.figure` was asked for is named as its argument is."""
    if isinstance(member.config.origin, Path):
        return message
    return message.replace(f"`figure.{member.name}.", "`").replace("`with`", "`with_`")


def _callers_level() -> int:
    """The `stacklevel` at which a warning points at the user's own line."""
    frame, level = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__name__") in (__name__, "functools"):
        frame, level = frame.f_back, level + 1
    return level


def figure(
    kind: str,
    *,
    style: Table | None = None,
    output: Table | None = None,
    sources: Mapping[str, Table] | None = None,
    figures: Mapping[str, Table | Figure] | None = None,
    **keys: object,
) -> Figure:
    """Computes a figure and lays it out.

    Args:
        kind: The kind of figure, such as "finite_blocklength", "sweep" or "panels".
        style: The keys of a config's `[style]`, such as `{"preset": "ieee"}`.
        output: The keys of its `[output]`. Only `dpi` has an effect here.
        sources: Sources by name, each with the keys of a `[source.NAME]` table.
        figures: Other figures by name, each a `Figure` or the keys of a `[figure.NAME]` table.
        **keys: The keys that the figure's table would have in a config; each kind has its own. A
            dict stands for a table, and a list or an array for a list. Paths start from the working
            directory. Four keys take more than they do in a config:

            - `source` may be a model's name, such as "gaussian", or the keys of a source.
            - `of`, the panels, and `with_`, the overlays, may hold `Figure`s. These are drawn in
              this figure's style.
            - In `series`, the data may be `{"x": xs, "y": ys}`, `{"data": (xs, ys)}`, or a data
              frame with the names of its columns: `{"data": frame, "x": "n", "y": "rate"}`.

    Raises:
        ValueError: If a key is unknown or has a bad value. The message lists every mistake.

    >>> sorted(figure("dispersion_curves", p=[0.1, 0.2], style={"preset": "ieee"}).series)
    ['p=0.1', 'p=0.2']
    >>> mine = figure("plot", series={"runs": {"x": [1, 2, 3], "y": [0.6, 0.55, 0.52]}})
    >>> sorted(figure("panels", of=[mine, figure("binary_entropy")]).panels)
    ['a', 'b']
    """
    builder = Builder(sources or {}, figures or {})
    member = builder.finish(kind, keys, {"style": style, "output": output})
    drawn = Figure(member)
    try:
        drawn._draw()
    except ValueError as error:
        raise ValueError(_in_own_words(member, str(error))) from None
    return drawn


def load(path: FilePath = "rdfig.toml") -> dict[str, Figure]:
    """Reads a config, and gives its figures by name.

    The config and its data files are read and checked at once. Each figure is computed when it is
    first used. Nothing is written.

    Args:
        path: The config's file.

    Raises:
        FileNotFoundError: If there is no such file.
        ValueError: If the config has mistakes. The message shows each with its line.
    """
    os.stat(path)
    config = Config(Path(path))
    return {name: Figure(Member(config, name)) for name, _ in config.checked.kinds()}
