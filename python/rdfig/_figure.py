"""Figures, from the keys of a config."""

import os
import warnings
from collections.abc import Mapping
from pathlib import Path

from . import _native
from ._values import settings

Points = tuple[list[float], list[float]]
Table = Mapping[str, object]


class Figure:
    """A figure that has been computed and laid out. `rdfig.figure` makes one."""

    series: dict[str, Points]
    """The xs and ys of each series, by its id in the CSV. Of several panels, the first counts."""
    panels: dict[str, dict[str, Points]]
    """The series of each panel, by its letter."""
    results: dict[str, float]
    """The key results, as `values.tex` names them."""

    def __init__(self, drawing: _native.Drawing) -> None:
        self._drawing = drawing
        self.series, self.panels, self.results = {}, {}, dict(drawing.results())
        for panel, name, xs, ys in drawing.series():
            self.series.setdefault(name, (xs, ys))
            self.panels.setdefault(panel, {})[name] = (xs, ys)

    def encode(self, format: str, dpi: int | None = None) -> bytes:
        """The bytes of a file in this format, such as "pdf". `dpi` matters only to a PNG."""
        if dpi is not None and not (0 < dpi < 2**32 and dpi == int(dpi)):
            raise ValueError(f"dpi must be a positive whole number, not {dpi!r}")
        return self._drawing.encode(format.lower(), None if dpi is None else int(dpi))

    def save(self, path: str | os.PathLike[str], dpi: int | None = None) -> None:
        """Writes a file in the format that its extension names, over any that is there."""
        Path(path).write_bytes(self.encode(Path(path).suffix.removeprefix("."), dpi))

    def _repr_svg_(self) -> str:
        return self.encode("svg").decode()

    def __repr__(self) -> str:
        return f"<rdfig.Figure of {', '.join(self.series)}>"


def figure(
    kind: str,
    *,
    style: Table | None = None,
    output: Table | None = None,
    sources: Mapping[str, Table] | None = None,
    figures: Mapping[str, Table] | None = None,
    **keys: object,
) -> Figure:
    """Draws a figure of this kind, with the keys that its table in a config would have.

    A dict is a table, and a list or a numpy array is a list. The key `with` is written `with_`.
    Files are looked for from the working directory.

    Args:
        kind: The kind of figure, such as "finite_blocklength".
        style: The config's `[style]`.
        output: Its `[output]`, for the `dpi`.
        sources: Its `[source.NAME]` tables, by name, for the key `source` to choose from.
            For one source, `source` may also be that table itself.
        figures: Its other `[figure.NAME]` tables, by name, for the keys `of` and `with_`.

    >>> sorted(figure("dispersion_curves", p=[0.1, 0.2], style={"preset": "ieee"}).series)
    ['p=0.1', 'p=0.2']
    """
    own = {key.removesuffix("_"): value for key, value in keys.items()}
    if isinstance(source := own.get("source"), Mapping):
        sources, own["source"] = {**(sources or {}), "custom": source}, "custom"
    others = figures or {}
    name = kind
    while name in others:
        name += "_"
    tables = {**others, name: {"kind": kind, **own}}
    config = {"style": style, "output": output, "source": sources, "figure": tables}
    drawing = _native.Drawing("\n".join(settings(config)), name)
    for message in drawing.warnings:
        warnings.warn(message, stacklevel=2)
    return Figure(drawing)
