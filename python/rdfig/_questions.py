"""The questions about the best code: each function bounds one quantity, given the others."""

import sys
from typing import Any, Generic, TypeVar, overload

from . import _native
from ._answers import shaped
from ._arguments import broadcast, checks_its_arguments, costs, probabilities, text
from .typing import (
    BlocklengthAnswer,
    BlocklengthArrays,
    Criterion,
    DistortionAnswer,
    DistortionArrays,
    EpsilonAnswer,
    EpsilonArrays,
    FilePath,
    Matrix,
    Number,
    Numbers,
    RateAnswer,
    RateArrays,
    UsesAnswer,
    UsesArrays,
    Vector,
)

if sys.version_info >= (3, 11):
    from typing import TypedDict, Unpack
else:
    from typing_extensions import TypedDict, Unpack

_Number = TypeVar("_Number")


class _Source(TypedDict, Generic[_Number], total=False):
    """The arguments that name a source."""

    p: _Number | None
    pmf: Vector | None
    matrix: Matrix | None
    model: str | None
    variance: _Number | None
    erasure: _Number | None
    symbols: _Number | None


def _ask(kind: Any, unknown: str, arguments: dict[str, Any]) -> Any:
    """`arguments` are those of the calling function. Each that is not taken out here is numeric."""
    numbers = dict(arguments)
    options: dict[str, Any] = {
        "pmf": probabilities(numbers.pop("pmf")),
        "matrix": costs(numbers.pop("matrix")),
        "model": text("model", numbers.pop("model")),
        "criterion": text("criterion", numbers.pop("criterion")),
        "channel": text("channel", numbers.pop("channel", None)),
        "all": bool(numbers.pop("all", False)),
        "certificate": numbers.pop("certificate", None),
    }
    shape, flat = broadcast(numbers)
    return shaped(kind, shape, _native.ask(shape, flat, unknown, **options))


@overload
def rate(  # type: ignore[overload-overlap]
    *,
    distortion: Number,
    epsilon: Number | None = None,
    n: Number | None = None,
    criterion: Criterion = "excess",
    all: bool = False,
    certificate: FilePath | None = None,
    **source: Unpack[_Source[Number]],
) -> RateAnswer: ...
@overload
def rate(
    *,
    distortion: Numbers,
    epsilon: Numbers | None = None,
    n: Numbers | None = None,
    criterion: Criterion = "excess",
    all: bool = False,
    certificate: FilePath | None = None,
    **source: Unpack[_Source[Numbers]],
) -> RateArrays: ...
@checks_its_arguments
def rate(
    *,
    p: Numbers | None = None,
    pmf: Vector | None = None,
    matrix: Matrix | None = None,
    model: str | None = None,
    variance: Numbers | None = None,
    erasure: Numbers | None = None,
    symbols: Numbers | None = None,
    distortion: Numbers,
    epsilon: Numbers | None = None,
    n: Numbers | None = None,
    criterion: Criterion = "excess",
    all: bool = False,
    certificate: FilePath | None = None,
) -> Any:
    """The least rate that meets a distortion: R(D), and with `n`, bounds for blocks of that length.

    The source is one of `p`, `pmf` and `model`. Any number may be an array: the arrays are
    broadcast together, and the answer has arrays of that shape, with NaN for None.

    Args:
        p: For a Bernoulli source, the probability that a bit is 1.
        pmf: For any finite source, the probability of each symbol.
        matrix: With `pmf`, the distortions: a row for each symbol, or a CSV file. By default each
            wrong symbol costs 1.
        model: A source by name: "gaussian", "erased" or "uniform".
        variance: The variance of the Gaussian source; by default 1.
        erasure: For the erased source, the probability that the encoder does not see a bit.
        symbols: The number of symbols of the uniform source.
        distortion: The allowed distortion per symbol: the share of wrong symbols, a squared error
            or a cost.
        epsilon: The allowed probability that a block exceeds the distortion.
        n: The block length, in source symbols.
        criterion: "excess" lets a block exceed the distortion with probability `epsilon`; "mean"
            meets it on average, and takes no `epsilon`; "variable" is "excess" with codewords of
            variable length.
        all: Whether to list every bound that applies, under "all_bounds".
        certificate: A file to write the proof of a Bernoulli source's tight bounds to.

    Returns:
        A dict with R(D) in bits per symbol as "rate_distortion", and V as "dispersion". With `n` it
        has the "normal_approximation" and the "bounds": no code has a lower rate than
        `["bounds"]["best_converse"]["rate"]`, and some code has that of "best_achievability".
        "notes" says why a value is None.

    >>> answer = rate(p=0.3, distortion=0.1, epsilon=0.1, n=[100, 1000])
    >>> answer["normal_approximation"].round(3)
    array([0.484, 0.435])
    """
    return _ask(RateArrays, "rate", locals())


@overload
def blocklength(  # type: ignore[overload-overlap]
    *,
    distortion: Number,
    epsilon: Number | None = None,
    rate: Number,
    criterion: Criterion = "excess",
    **source: Unpack[_Source[Number]],
) -> BlocklengthAnswer: ...
@overload
def blocklength(
    *,
    distortion: Numbers,
    epsilon: Numbers | None = None,
    rate: Numbers,
    criterion: Criterion = "excess",
    **source: Unpack[_Source[Numbers]],
) -> BlocklengthArrays: ...
@checks_its_arguments
def blocklength(
    *,
    p: Numbers | None = None,
    pmf: Vector | None = None,
    matrix: Matrix | None = None,
    model: str | None = None,
    variance: Numbers | None = None,
    erasure: Numbers | None = None,
    symbols: Numbers | None = None,
    distortion: Numbers,
    epsilon: Numbers | None = None,
    rate: Numbers,
    criterion: Criterion = "excess",
) -> Any:
    """The shortest block that meets a distortion at a rate.

    The source is one of `p`, `pmf` and `model`. Any number may be an array: the arrays are
    broadcast together, and the answer has arrays of that shape, with NaN for None.

    Args:
        p: For a Bernoulli source, the probability that a bit is 1.
        pmf: For any finite source, the probability of each symbol.
        matrix: With `pmf`, the distortions: a row for each symbol, or a CSV file. By default each
            wrong symbol costs 1.
        model: A source by name: "gaussian", "erased" or "uniform".
        variance: The variance of the Gaussian source; by default 1.
        erasure: For the erased source, the probability that the encoder does not see a bit.
        symbols: The number of symbols of the uniform source.
        distortion: The allowed distortion per symbol: the share of wrong symbols, a squared error
            or a cost.
        epsilon: The allowed probability that a block exceeds the distortion.
        rate: The rate, in bits per symbol.
        criterion: "excess" lets a block exceed the distortion with probability `epsilon`; "mean"
            meets it on average, and takes no `epsilon`; "variable" is "excess" with codewords of
            variable length.

    Returns:
        A dict. No block shorter than "impossible_below" works, and a code of length "achievable_at"
        exists; a longer block need not work. "estimate" is the length that the normal approximation
        gives.

    >>> round(blocklength(p=0.3, distortion=0.1, epsilon=0.1, rate=0.484084)["estimate"])
    100
    """
    return _ask(BlocklengthArrays, "n", locals())


@overload
def distortion(
    *,
    rate: Number | None = None,
    epsilon: Number | None = None,
    n: Number | None = None,
    channel: str | None = None,
    uses: Number | None = None,
    criterion: Criterion = "excess",
    **source: Unpack[_Source[Number]],
) -> DistortionAnswer: ...
@overload
def distortion(
    *,
    rate: Numbers | None = None,
    epsilon: Numbers | None = None,
    n: Numbers | None = None,
    channel: str | None = None,
    uses: Numbers | None = None,
    criterion: Criterion = "excess",
    **source: Unpack[_Source[Numbers]],
) -> DistortionArrays: ...
@checks_its_arguments
def distortion(
    *,
    p: Numbers | None = None,
    pmf: Vector | None = None,
    matrix: Matrix | None = None,
    model: str | None = None,
    variance: Numbers | None = None,
    erasure: Numbers | None = None,
    symbols: Numbers | None = None,
    rate: Numbers | None = None,
    epsilon: Numbers | None = None,
    n: Numbers | None = None,
    channel: str | None = None,
    uses: Numbers | None = None,
    criterion: Criterion = "excess",
) -> Any:
    """The least distortion at a rate: D(R), and with `n`, bounds for blocks of that length.

    The source is one of `p`, `pmf` and `model`. Any number may be an array: the arrays are
    broadcast together, and the answer has arrays of that shape, with NaN for None.

    Args:
        p: For a Bernoulli source, the probability that a bit is 1.
        pmf: For any finite source, the probability of each symbol.
        matrix: With `pmf`, the distortions: a row for each symbol, or a CSV file. By default each
            wrong symbol costs 1.
        model: A source by name: "gaussian", "erased" or "uniform".
        variance: The variance of the Gaussian source; by default 1.
        erasure: For the erased source, the probability that the encoder does not see a bit.
        symbols: The number of symbols of the uniform source.
        rate: The rate, in bits per symbol.
        epsilon: The allowed probability that a block exceeds the distortion.
        n: The block length, in source symbols.
        channel: A noisy channel, in place of `rate`: "bsc:0.11", "bec:0.5", "awgn:1" or "awgn:3dB".
        uses: With `channel`, the number of times that it is used for a block.
        criterion: "excess" lets a block exceed the distortion with probability `epsilon`; "mean"
            meets it on average, and takes no `epsilon`; "variable" is "excess" with codewords of
            variable length.

    Returns:
        A dict with D(R) as "shannon_limit". With `n`, no code has less distortion than "lower", and
        some code has "upper". Over a channel, "schemes" has the upper bound of each scheme alone.

    >>> distortion(p=0.3, rate=0.5, epsilon=0.1, n=100)["upper"]
    0.1
    """
    return _ask(DistortionArrays, "distortion", locals())


@overload
def epsilon(  # type: ignore[overload-overlap]
    *,
    distortion: Number,
    n: Number,
    rate: Number | None = None,
    channel: str | None = None,
    uses: Number | None = None,
    criterion: Criterion = "excess",
    **source: Unpack[_Source[Number]],
) -> EpsilonAnswer: ...
@overload
def epsilon(
    *,
    distortion: Numbers,
    n: Numbers,
    rate: Numbers | None = None,
    channel: str | None = None,
    uses: Numbers | None = None,
    criterion: Criterion = "excess",
    **source: Unpack[_Source[Numbers]],
) -> EpsilonArrays: ...
@checks_its_arguments
def epsilon(
    *,
    p: Numbers | None = None,
    pmf: Vector | None = None,
    matrix: Matrix | None = None,
    model: str | None = None,
    variance: Numbers | None = None,
    erasure: Numbers | None = None,
    symbols: Numbers | None = None,
    distortion: Numbers,
    n: Numbers,
    rate: Numbers | None = None,
    channel: str | None = None,
    uses: Numbers | None = None,
    criterion: Criterion = "excess",
) -> Any:
    """The least probability that a block exceeds a distortion, at a length and a rate.

    The source is one of `p`, `pmf` and `model`. Any number may be an array: the arrays are
    broadcast together, and the answer has arrays of that shape, with NaN for None.

    Args:
        p: For a Bernoulli source, the probability that a bit is 1.
        pmf: For any finite source, the probability of each symbol.
        matrix: With `pmf`, the distortions: a row for each symbol, or a CSV file. By default each
            wrong symbol costs 1.
        model: A source by name: "gaussian", "erased" or "uniform".
        variance: The variance of the Gaussian source; by default 1.
        erasure: For the erased source, the probability that the encoder does not see a bit.
        symbols: The number of symbols of the uniform source.
        distortion: The allowed distortion per symbol: the share of wrong symbols, a squared error
            or a cost.
        n: The block length, in source symbols.
        rate: The rate, in bits per symbol.
        channel: A noisy channel, in place of `rate`: "bsc:0.11", "bec:0.5", "awgn:1" or "awgn:3dB".
        uses: With `channel`, the number of times that it is used for a block.
        criterion: "excess" for codewords of one length, or "variable" for codewords whose mean
            length is the rate.

    Returns:
        A dict. No code fails less often than "lower", and some code fails at most as often as
        "upper". It also has the "normal_approximation", and Marton's "exponent" in bits. Over a
        channel, "schemes" has the upper bound of each scheme alone.

    >>> epsilon(p=0.3, distortion=0.1, n=100, rate=0.52)["upper"] < 0.025
    True
    """
    return _ask(EpsilonArrays, "epsilon", locals())


@overload
def uses(  # type: ignore[overload-overlap]
    *,
    channel: str,
    distortion: Number,
    epsilon: Number,
    n: Number,
    criterion: Criterion = "excess",
    **source: Unpack[_Source[Number]],
) -> UsesAnswer: ...
@overload
def uses(
    *,
    channel: str,
    distortion: Numbers,
    epsilon: Numbers,
    n: Numbers,
    criterion: Criterion = "excess",
    **source: Unpack[_Source[Numbers]],
) -> UsesArrays: ...
@checks_its_arguments
def uses(
    *,
    p: Numbers | None = None,
    pmf: Vector | None = None,
    matrix: Matrix | None = None,
    model: str | None = None,
    variance: Numbers | None = None,
    erasure: Numbers | None = None,
    symbols: Numbers | None = None,
    channel: str,
    distortion: Numbers,
    epsilon: Numbers,
    n: Numbers,
    criterion: Criterion = "excess",
) -> Any:
    """The fewest uses of a noisy channel with which a block meets a distortion.

    The source is one of `p`, `pmf` and `model`. Any number may be an array: the arrays are
    broadcast together, and the answer has arrays of that shape, with NaN for None. A Bernoulli
    source can be sent over "bsc" or "bec", and a Gaussian source over "awgn".

    Args:
        p: For a Bernoulli source, the probability that a bit is 1.
        pmf: For any finite source, the probability of each symbol.
        matrix: With `pmf`, the distortions: a row for each symbol, or a CSV file. By default each
            wrong symbol costs 1.
        model: A source by name: "gaussian", "erased" or "uniform".
        variance: The variance of the Gaussian source; by default 1.
        erasure: For the erased source, the probability that the encoder does not see a bit.
        symbols: The number of symbols of the uniform source.
        channel: The channel: "bsc:0.11" (crossover probability), "bec:0.5" (erasure probability),
            or "awgn:1" or "awgn:3dB" (signal-to-noise ratio).
        distortion: The allowed distortion per symbol: the share of wrong symbols, a squared error
            or a cost.
        epsilon: The allowed probability that a block exceeds the distortion.
        n: The block length, in source symbols.
        criterion: Only "excess" has bounds over a channel.

    Returns:
        A dict. No scheme works with fewer uses than "lower", and some scheme works with "upper".
        "schemes" has the uses that joint, separate and uncoded transmission each need.

    >>> uses(p=0.5, channel="bec:0.5", distortion=0.11, epsilon=0.01, n=100)["capacity"]
    0.5
    """
    return _ask(UsesArrays, "uses", locals())
