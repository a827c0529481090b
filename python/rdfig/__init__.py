"""Figures and certified numbers for rate-distortion theory at finite block length.

>>> import rdfig
>>> round(rdfig.rate(p=0.3, distortion=0.1)["rate_distortion"], 4)
0.4123
>>> xs, ys = rdfig.figure("finite_blocklength", p=0.2).series["converse"]

The calculator's functions take the flags of the command of the same name, and return what it prints
with `--json`. `figure` takes the keys of a config. Bad input raises `ValueError`, and a computation
that fails `RuntimeError`.
"""

from ._calculator import blocklength, codebook, distortion, rate, solve, verify
from ._figure import Figure, figure
from ._native import VERSION

__version__: str = VERSION

__all__ = ["Figure", "blocklength", "codebook", "distortion", "figure", "rate", "solve", "verify"]
