"""Real codes, the test channel of a finite source, and the tutorial's claims."""

from typing import Any, overload

from . import _native
from ._answers import shaped
from ._arguments import broadcast, checks_its_arguments, costs, file_or_lines, probabilities, text
from .typing import (
    CodebookAnswer,
    CodebookArrays,
    Matrix,
    Number,
    Numbers,
    SolveAnswer,
    SolveArrays,
    Vector,
    VerifyAnswer,
    Words,
)


@overload
def codebook(  # type: ignore[overload-overlap]
    *,
    p: Number,
    n: Number | None = None,
    codewords: Number | None = None,
    epsilon: Number | None = None,
    code: str | None = None,
    words: Words | None = None,
    generator: Words | None = None,
    distortion: Number | None = None,
) -> CodebookAnswer: ...
@overload
def codebook(
    *,
    p: Numbers,
    n: Numbers | None = None,
    codewords: Numbers | None = None,
    epsilon: Numbers | None = None,
    code: str | None = None,
    words: Words | None = None,
    generator: Words | None = None,
    distortion: Numbers | None = None,
) -> CodebookArrays: ...
@checks_its_arguments
def codebook(
    *,
    p: Numbers,
    n: Numbers | None = None,
    codewords: Numbers | None = None,
    epsilon: Numbers | None = None,
    code: str | None = None,
    words: Words | None = None,
    generator: Words | None = None,
    distortion: Numbers | None = None,
) -> Any:
    """Searches for a code for a short block of bits, or evaluates a given code.

    Give one of `codewords`, `epsilon`, `code`, `words` and `generator`. Any number may be an array,
    as for `rate`.

    Args:
        p: The probability that a source bit is 1.
        n: The block length of a search, at most 20.
        codewords: Search for the least mean distortion with this many codewords.
        epsilon: Search for the fewest codewords that exceed `distortion` with at most this
            probability.
        code: Evaluate "hamming7", "hamming15", "golay23", or a repetition code such as
            "repetition5".
        words: Evaluate these codewords of up to 24 bits: a list such as `["000", "111"]`, an array
            with a row for each, or a file.
        generator: Evaluate the linear code with this generator matrix, given in the same ways.
        distortion: Also give the probability that more than this share of a block's bits are wrong.

    Returns:
        A dict with the code's "rate", "mean_distortion" and "excess_probability", whether it is
        proved "optimal", and "bounds" on what any code could do. "codebook" lists the codewords,
        and "table" the encoding of each source word.

    >>> codebook(p=0.3, n=3, codewords=4)["codebook"]
    ['000', '001', '010', '100']
    >>> codebook(p=0.5, words=["000", "111"])["mean_distortion"]
    0.25
    """
    given = {"p": p, "n": n, "codewords": codewords, "epsilon": epsilon, "distortion": distortion}
    shape, numbers = broadcast(given)
    answer = _native.codebook(
        shape,
        numbers,
        code=text("code", code),
        words=file_or_lines("words", words),
        generator=file_or_lines("generator", generator),
    )
    return shaped(CodebookArrays, shape, answer)


@overload
def solve(
    *,
    pmf: Vector,
    matrix: Matrix | None = None,
    distortion: Number | None = None,
    rate: Number | None = None,
    slope: Number | None = None,
    epsilon: Number | None = None,
    n: Number | None = None,
) -> SolveAnswer: ...
@overload
def solve(
    *,
    pmf: Vector,
    matrix: Matrix | None = None,
    distortion: Numbers | None = None,
    rate: Numbers | None = None,
    slope: Numbers | None = None,
    epsilon: Numbers | None = None,
    n: Numbers | None = None,
) -> SolveArrays: ...
@checks_its_arguments
def solve(
    *,
    pmf: Vector,
    matrix: Matrix | None = None,
    distortion: Numbers | None = None,
    rate: Numbers | None = None,
    slope: Numbers | None = None,
    epsilon: Numbers | None = None,
    n: Numbers | None = None,
) -> Any:
    """A point of R(D) for any finite source, with its test channel.

    Give one of `distortion`, `rate` and `slope`. Any number may be an array, as for `rate`. The
    axes of the symbols then come last.

    Args:
        pmf: The probability of each source symbol.
        matrix: The distortions: a row for each source symbol, or a CSV file. `inf` forbids a pair.
            By default each wrong symbol costs 1.
        distortion: Solve at this mean distortion.
        rate: Solve at this rate, in bits per symbol.
        slope: Solve where the curve has this slope, in nats per unit of distortion.
        epsilon: With `n`, also give the normal approximation at this excess probability.
        n: With `epsilon`, the block length of that approximation.

    Returns:
        A dict with the point's "rate", "distortion", "slope_nats" and "dispersion", and the duality
        "gap" that bounds its error. "forward_channel" is P(y | x) as `[x][y]`, "reproduction" is
        Q(y), and "tilted" the d-tilted information of each symbol.

    >>> round(solve(pmf=[0.5, 0.5], matrix=[[0, 1], [1, 0]], rate=0.5)["distortion"], 6)
    0.110028
    """
    given = {"distortion": distortion, "rate": rate, "slope": slope, "epsilon": epsilon, "n": n}
    shape, numbers = broadcast(given)
    answer = _native.solve(shape, numbers, pmf=probabilities(pmf), matrix=costs(matrix))
    return shaped(SolveArrays, shape, answer)


def verify() -> VerifyAnswer:
    """Checks the tutorial's claims by computing them.

    Returns:
        A dict whose "claims" each have the "stated" and the "computed" value, and whether the claim
        "holds". The claims that fail are the known corrections to the tutorial.
    """
    answer: VerifyAnswer = _native.verify()
    return answer
