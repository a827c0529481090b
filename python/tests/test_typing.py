"""What mypy makes of a user's program."""

import re
from pathlib import Path

from mypy import api

# Each line that mypy must refuse has a comment, with a part of its message.
PROGRAM = """
from fractions import Fraction
import numpy as np
from numpy.typing import NDArray
from typing_extensions import assert_type
import rdfig

one = rdfig.rate(p=Fraction(3, 10), distortion=np.float32(0.1), epsilon=0.1, n=100)
many = rdfig.rate(p=[[0.2], [0.3]], distortion=0.1, epsilon=0.1, n=np.arange(100, 110))
assert_type(one, rdfig.typing.RateAnswer)
assert_type(many, rdfig.typing.RateArrays)
rate: float = one["bounds"]["best_converse"]["rate"]
rates: NDArray[np.float64] = many["bounds"]["best_converse"]["rate"]
assert_type(rdfig.distortion(model="gaussian", variance=[1, 2], rate=1)["notes"], list[str])
assert_type(rdfig.solve(pmf=np.ones(2) / 2, matrix=np.eye(2), rate=0.5)["distortion"], float)
assert_type(rdfig.codebook(p=0.3, n=3, codewords=[2, 4])["rate"], NDArray[np.float64])
assert_type(rdfig.load()["f"].series["converse"], tuple[list[float], list[float]])

rdfig.rate(p=0.3, distorsion=0.1)  # distorsion
rdfig.rate(model="gaussian", varience=2, distortion=0.1)  # varience
rdfig.rate(p=0.3, distortion="x")  # str
rdfig.rate(p=0.3, distortion=0.1, criterion="average")  # No overload
rdfig.uses(p=0.3, distortion=0.1, epsilon=0.1, n=100)  # No overload
one["bounds"]["best_convers"]  # best_converse
one["normal_approximation"].shape  # has no attribute
"""


def test_mypy_follows_the_answers_and_catches_mistakes():
    Path("program.py").write_text(PROGRAM)
    report = api.run(["--strict", "program.py"])[0]
    lines = enumerate(PROGRAM.splitlines(), 1)
    wanted = {number: line.split("# ")[1] for number, line in lines if "# " in line}
    assert set(map(int, re.findall(r"program.py:(\d+): error", report))) == wanted.keys(), report
    for number, part in wanted.items():
        assert re.search(rf"program.py:{number}: .*{part}", report), report
