"""Usage: python3 check_certificate.py FILE. Derives an rdfig certificate's two bounds again.

It needs only the standard library. Every count and probability is an exact fraction; only
(1 - b)^M and the logarithms use 60-digit decimals. It is slow beyond n of a few hundred.
"""

from __future__ import annotations

import json
import sys
from decimal import Decimal, getcontext
from fractions import Fraction
from math import ceil, comb

getcontext().prec = 60
# A float holds log2 of a whole number only to about this accuracy, relatively.
LAST_PLACE = Decimal("1e-15")


def decimal(x: Fraction) -> Decimal:
    return Decimal(x.numerator) / x.denominator


def log2(x: int) -> Decimal:
    return Decimal(x).ln() / Decimal(2).ln()


def ln_miss(b: Fraction) -> Decimal:
    """ln(1 - b), or a little more."""
    return -decimal(b) if b < Fraction(1, 10**30) else decimal(1 - b).ln()


def check(content: bytes) -> int:
    """Prints both verdicts, and returns 0 if both bounds hold."""
    # From bytes, json finds the encoding itself, with or without a byte-order mark.
    proof = json.loads(content, parse_float=Fraction)
    n: int = proof["n"]
    p, distortion, epsilon = (Fraction(proof[key]) for key in ("p", "distortion", "epsilon"))
    u, w = ({int(k): Fraction(x) for k, x in proof[key].items()} for key in ("converse", "achievability"))
    if proof["version"] != 1:
        raise ValueError("its version is not 1")
    if not all(0 <= x <= 1 for x in [p, distortion, epsilon, *u.values()]):
        raise ValueError("p, distortion, epsilon and the converse's weights must be from 0 to 1")
    if n < 1 or not all(0 <= k <= n for k in [*u, *w]):
        raise ValueError("n must be at least 1, and each number of ones from 0 to n")
    if any(x < 0 for x in w.values()) or sum(w.values()) == 0:
        raise ValueError("the achievability's weights must not be negative, nor all 0")
    radius = int(n * distortion)
    mass = [comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(n + 1)]

    def covered(k: int, t: int) -> Fraction:
        shared = range(max(0, (k + t - radius + 1) // 2), min(k, t) + 1)
        return Fraction(sum(comb(t, j) * comb(n - t, k - j) for j in shared), comb(n, k))

    needed = sum(mass[k] * x for k, x in u.items()) - epsilon
    fullest = max(sum(mass[k] * x * covered(k, t) for k, x in u.items()) for t in range(n + 1))
    proved = log2(ceil(needed / fullest) if needed > 0 else 1)
    at_least, at_most = (decimal(Fraction(proof["log2_codewords"][key])) for key in ("at_least", "at_most"))
    converse_holds = at_least <= proved * (1 + LAST_PLACE)
    print(f"converse: claims {at_least:.9f} bits, proves {proved:.9f}: {'holds' if converse_holds else 'FAILS'}")

    size = (2 ** (at_most * (1 + LAST_PLACE))).to_integral_value("ROUND_FLOOR")
    hits = (Fraction(sum(x * covered(k, t) for t, x in w.items()), sum(w.values())) for k in range(n + 1))
    failure = sum(decimal(m) * (size * ln_miss(b)).exp() for m, b in zip(mass, hits))
    code_exists = failure <= decimal(epsilon)
    print(f"achievability: {at_most:.9f} bits fail with probability {failure:.12g}: {'holds' if code_exists else 'FAILS'}")
    return 0 if converse_holds and code_exists else 1


def main(path: str) -> int | str:
    """The exit code, or what is wrong with the file."""
    try:
        with open(path, "rb") as file:
            return check(file.read())
    except OSError as error:
        return f"Cannot read {path}: {error.strerror}."
    except KeyError as error:
        return f"{path} is not a certificate: it lacks the field {error}."
    except (ValueError, TypeError, AttributeError, ArithmeticError, RecursionError) as error:
        return f"{path} is not a certificate: {error}."


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
