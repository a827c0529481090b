"""Figures and certified numbers for rate-distortion theory at finite block length.

Four quantities describe a code: its block length `n`, its rate, its distortion, and the
probability ε that a block exceeds that distortion. Give a source and three of them, and `rate`,
`blocklength`, `distortion` or `epsilon` bounds the fourth. Any number may be an array.

>>> import rdfig
>>> round(rdfig.rate(p=0.3, distortion=0.1)["rate_distortion"], 4)
0.4123
>>> rdfig.rate(p=0.3, distortion=[0.05, 0.1])["rate_distortion"].round(4)
array([0.5949, 0.4123])
>>> xs, ys = rdfig.figure("finite_blocklength", p=0.2).series["converse"]

An answer is a dict, with the keys that the command of the same name prints with `--json`;
`rdfig.typing` lists them. Bad input raises `ValueError`, and a computation that fails raises
`RuntimeError`.
"""

from . import typing as typing
from ._codes import codebook, solve, verify
from ._figure import Figure, figure, load
from ._native import VERSION
from ._questions import blocklength, distortion, epsilon, rate, uses

__version__: str = VERSION

__all__ = [
    "Figure",
    "blocklength",
    "codebook",
    "distortion",
    "epsilon",
    "figure",
    "load",
    "rate",
    "solve",
    "uses",
    "verify",
]
