"""The types of rdfig's arguments and answers.

Each function has two types of answer with the same keys: `RateAnswer` for one point and
`RateArrays` for many, and so on. The manual of the command says what each key means.
"""

import os
import sys
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Generic, Literal, Protocol, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

if sys.version_info >= (3, 11):
    from typing import NotRequired, TypedDict
else:
    from typing_extensions import NotRequired, TypedDict


class _SupportsArray(Protocol):
    def __array__(self) -> NDArray[Any]: ...


Number: TypeAlias = float | Fraction | Decimal | np.floating[Any] | np.integer[Any]
"""One number. A `Fraction` or a `Decimal` is taken exactly."""
Vector: TypeAlias = Sequence[Number] | _SupportsArray
# A recursive alias would admit any str, which is a sequence of sequences without end.
Numbers: TypeAlias = Number | Vector | Sequence[Vector] | Sequence[Sequence[Vector]]
"""One number, or an array of any shape."""
FilePath: TypeAlias = str | os.PathLike[str]
Matrix: TypeAlias = FilePath | Sequence[Vector] | _SupportsArray
Words: TypeAlias = FilePath | Sequence[str | Vector] | _SupportsArray
Criterion: TypeAlias = Literal["excess", "mean", "variable"]

Floats: TypeAlias = NDArray[np.float64]
Array: TypeAlias = NDArray[Any]

# Whether a value is None depends on the question, which its asker knows. With `X | Any`, a type
# checker allows a test for None and does not demand one. Python's own stubs do the same.
_MaybeNone: TypeAlias = Any

# Each is its plain type for one point, and an array for many.
_Real = TypeVar("_Real")
_Whole = TypeVar("_Whole")
_Truth = TypeVar("_Truth")
_Text = TypeVar("_Text")
_Row = TypeVar("_Row")
_Rows = TypeVar("_Rows")
_Encoder = TypeVar("_Encoder")


class _Source(TypedDict, Generic[_Real, _Whole]):
    model: str
    p: _Real | _MaybeNone
    pmf: list[float] | _MaybeNone
    matrix: str | _MaybeNone
    variance: _Real | _MaybeNone
    erasure: _Real | _MaybeNone
    symbols: _Whole | _MaybeNone
    criterion: Criterion
    notes: list[str]


class _Bound(TypedDict, Generic[_Real, _Text]):
    rate: _Real
    log2_codewords: _Real | _MaybeNone
    method: _Text


class _NamedBound(_Bound[_Real, str], Generic[_Real]):
    name: str
    side: Literal["converse", "achievability"]


class _Bounds(TypedDict, Generic[_Real, _Text]):
    best_converse: _Bound[_Real, _Text] | _MaybeNone
    best_achievability: _Bound[_Real, _Text] | _MaybeNone
    classical_converse: NotRequired[_Bound[_Real, _Text] | _MaybeNone]
    classical_achievability: NotRequired[_Bound[_Real, _Text] | _MaybeNone]
    tight_converse: NotRequired[_Bound[_Real, _Text] | _MaybeNone]
    tight_achievability: NotRequired[_Bound[_Real, _Text] | _MaybeNone]


class _Schemes(TypedDict, Generic[_Real]):
    joint: _Real | _MaybeNone
    separate: _Real | _MaybeNone
    uncoded: _Real | _MaybeNone


class _OverChannel(TypedDict, Generic[_Real, _Whole], total=False):
    channel: str
    capacity: _Real
    uses: _Whole
    schemes: _Schemes[_Real]


class _Rate(_Source[_Real, _Whole], Generic[_Real, _Whole, _Truth, _Text, _Rows]):
    distortion: _Real
    epsilon: _Real | _MaybeNone
    n: _Whole | _MaybeNone
    rate_distortion: _Real | _MaybeNone
    dispersion: _Real | _MaybeNone
    entropy: NotRequired[_Real]
    slope: NotRequired[_Real | _MaybeNone]
    reproduction_one: NotRequired[_Real]
    tilted_zero: NotRequired[_Real | _MaybeNone]
    tilted_one: NotRequired[_Real | _MaybeNone]
    forward_channel: NotRequired[_Rows]
    backward_channel: NotRequired[_Rows]
    q_inverse: _Real | _MaybeNone
    normal_approximation: _Real | _MaybeNone
    type_rate: _Real | _MaybeNone
    radius: _Whole | _MaybeNone
    code_exists: _Truth | _MaybeNone
    bounds: _Bounds[_Real, _Text] | _MaybeNone
    all_bounds: NotRequired[list[_NamedBound[_Real]]]


class _Blocklength(_Source[_Real, _Whole]):
    distortion: _Real
    epsilon: _Real | _MaybeNone
    rate: _Real
    rate_distortion: _Real | _MaybeNone
    estimate: _Real | _MaybeNone
    impossible_below: _Whole | _MaybeNone
    achievable_at: _Whole | _MaybeNone


class _Distortion(_Source[_Real, _Whole], _OverChannel[_Real, _Whole]):
    epsilon: _Real | _MaybeNone
    n: _Whole | _MaybeNone
    rate: _Real | _MaybeNone
    lower: _Real | _MaybeNone
    upper: _Real | _MaybeNone
    lower_radius: _Whole | _MaybeNone
    upper_radius: _Whole | _MaybeNone
    normal_approximation: _Real | _MaybeNone
    shannon_limit: _Real | _MaybeNone


class _Epsilon(_Source[_Real, _Whole], _OverChannel[_Real, _Whole]):
    distortion: _Real
    n: _Whole
    rate: _Real | _MaybeNone
    rate_distortion: _Real | _MaybeNone
    dispersion: _Real | _MaybeNone
    lower: _Real | _MaybeNone
    upper: _Real | _MaybeNone
    normal_approximation: _Real | _MaybeNone
    exponent: _Real | _MaybeNone


class _Uses(_Source[_Real, _Whole]):
    distortion: _Real
    epsilon: _Real
    n: _Whole
    rate_distortion: _Real | _MaybeNone
    lower: _Whole | _MaybeNone
    upper: _Whole | _MaybeNone
    normal_approximation: _Real | _MaybeNone
    shannon_limit: _Real | _MaybeNone
    channel: str
    capacity: _Real
    schemes: _Schemes[_Whole]


class _Solve(TypedDict, Generic[_Real, _Whole, _Row, _Rows]):
    pmf: list[float]
    matrix: str | _MaybeNone
    source_labels: list[str] | _MaybeNone
    reproduction_labels: list[str] | _MaybeNone
    target_distortion: _Real | _MaybeNone
    target_rate: _Real | _MaybeNone
    slope: _Real | _MaybeNone
    epsilon: _Real | _MaybeNone
    n: _Whole | _MaybeNone
    rate: _Real
    distortion: _Real
    slope_nats: _Real | _MaybeNone
    gap: _Real
    iterations: _Whole
    reproduction: _Row
    forward_channel: _Rows
    tilted: _Row
    dispersion: _Real | _MaybeNone
    normal_approximation: _Real | _MaybeNone
    notes: list[str]


class _CodeBounds(TypedDict, Generic[_Real, _Text], total=False):
    """With an ε, the bounds on the size; otherwise the last four, on the mean distortion."""

    best_converse: _Bound[_Real, _Text]
    best_achievability: _Bound[_Real, _Text]
    classical_converse: _Bound[_Real, _Text]
    classical_achievability: _Bound[_Real, _Text]
    tight_converse: _Bound[_Real, _Text]
    tight_achievability: _Bound[_Real, _Text]
    lower: _Real
    lower_method: _Text
    upper: _Real
    upper_method: _Text


class Encoding(TypedDict):
    """What a code does with one source word."""

    word: str
    probability: float
    codeword: str
    index: str
    distortion: float


class _Codebook(TypedDict, Generic[_Real, _Whole, _Truth, _Text, _Row, _Encoder]):
    p: _Real
    n: _Whole
    distortion: _Real | _MaybeNone
    radius: _Whole | _MaybeNone
    epsilon: _Real | _MaybeNone
    codewords: _Whole
    optimal: _Truth
    rate: _Real
    mean_distortion: _Real
    rate_distortion: _Real
    excess_probability: _Real | _MaybeNone
    covering_radius: _Whole
    bounds: _CodeBounds[_Real, _Text]
    notes: list[str]
    codebook: _Row | _MaybeNone
    table: _Encoder | _MaybeNone


class Claim(TypedDict):
    """A statement of the tutorial, with its computed verdict."""

    section: str
    claim: str
    relation: str
    stated: float
    computed: float
    tolerance: float
    holds: bool
    expected: bool


class VerifyAnswer(TypedDict):
    """What `rdfig.verify` returns."""

    claims: list[Claim]
    notes: list[str]


RateAnswer: TypeAlias = _Rate[float, int, bool, str, list[list[float]]]
RateArrays: TypeAlias = _Rate[Floats, Array, Array, Array, Floats]
BlocklengthAnswer: TypeAlias = _Blocklength[float, int]
BlocklengthArrays: TypeAlias = _Blocklength[Floats, Array]
DistortionAnswer: TypeAlias = _Distortion[float, int]
DistortionArrays: TypeAlias = _Distortion[Floats, Array]
EpsilonAnswer: TypeAlias = _Epsilon[float, int]
EpsilonArrays: TypeAlias = _Epsilon[Floats, Array]
UsesAnswer: TypeAlias = _Uses[float, int]
UsesArrays: TypeAlias = _Uses[Floats, Array]
SolveAnswer: TypeAlias = _Solve[float, int, list[float], list[list[float]]]
SolveArrays: TypeAlias = _Solve[Floats, Array, Floats, Floats]
CodebookAnswer: TypeAlias = _Codebook[float, int, bool, str, list[str], list[Encoding]]
CodebookArrays: TypeAlias = _Codebook[Floats, Array, Array, Array, Array, Array]
