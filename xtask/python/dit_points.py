"""Usage: dit_points.py PMF SLOPES. Prints dit's distortion and rate at each slope, then the seconds taken."""

import math
import sys
import time

import numpy as np
from dit.rate_distortion.blahut_arimoto import blahut_arimoto


def numbers(text: str) -> list[float]:
    return [float(item) for item in text.split(",")]


def main(pmf: list[float], slopes_in_nats: list[float]) -> None:
    np.random.seed(0)
    started = time.perf_counter()
    for slope in slopes_in_nats:
        point, _ = blahut_arimoto(np.array(pmf), slope / math.log(2))
        print(float(point.distortion), float(point.rate))
    print(time.perf_counter() - started)


main(numbers(sys.argv[1]), numbers(sys.argv[2]))
