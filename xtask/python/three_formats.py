"""Runs a matplotlib script so that each figure it saves is also saved as SVG and as 300 dpi PNG."""

import runpy
import sys
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

save_one = Figure.savefig


def save_three(figure: Figure, path: str, **options: Any) -> None:
    for suffix in (".pdf", ".svg", ".png"):
        save_one(figure, Path(path).with_suffix(suffix), **{**options, "dpi": 300})


setattr(Figure, "savefig", save_three)
runpy.run_path(sys.argv[1], run_name="__main__")
