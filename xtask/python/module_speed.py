"""Usage: module_speed.py [RUNS]. Times the installed module, and fails if it misses a target."""

import os
import statistics
import sys
import time
from collections.abc import Callable

import numpy as np

import rdfig

CALLS = 10_000


def in_turn(works: dict[str, Callable[[], object]], runs: int) -> list[float]:
    """Prints the times of each, and returns their medians. The first round only warms up."""
    times: dict[str, list[tuple[float, float]]] = {name: [] for name in works}
    for _ in range(runs + 1):
        for name, work in works.items():
            wall, cpu = time.perf_counter(), time.process_time()
            work()
            times[name].append((time.perf_counter() - wall, time.process_time() - cpu))
    medians = []
    for name, (_, *pairs) in times.items():
        walls, cpus = zip(*pairs, strict=True)
        medians.append(statistics.median(walls))
        spread = f"({min(walls):.3f} to {max(walls):.3f})"
        print(f"  {name:34} {medians[-1]:7.3f} s {spread}, {statistics.median(cpus):.3f} s of CPU")
    return medians


def scalars() -> None:
    for _ in range(CALLS):
        rdfig.rate(p=0.3, distortion=0.1)


def main(runs: int) -> int:
    print(f"\nThe Python module: the median of {runs} runs, on {os.cpu_count()} cores")
    distortions, ps = np.linspace(0.001, 0.299, 100_000), np.linspace(0.01, 0.5, 400)
    lengths = np.arange(100, 1100)
    scalar, *curves, array, loop = in_turn(
        {
            f"R(D), {CALLS} scalar calls": scalars,
            "R(D) and V at 100 000 values of D": lambda: rdfig.rate(p=0.3, distortion=distortions),
            "the same on 400 p by 250 D": lambda: rdfig.rate(
                p=ps[:, None], distortion=distortions[::400]
            ),
            "bounds at 1000 lengths, one call": lambda: rdfig.rate(
                p=0.3, distortion=0.1, epsilon=0.1, n=lengths
            ),
            "the same in a loop": lambda: [
                rdfig.rate(p=0.3, distortion=0.1, epsilon=0.1, n=n) for n in lengths
            ],
        },
        runs,
    )
    microseconds, slowest, ratio = scalar / CALLS * 1e6, max(curves), loop / array
    targets = [
        (microseconds < 50, f"{microseconds:.1f} µs for a scalar R(D); the limit is 50"),
        (slowest <= 0.2, f"{slowest:.3f} s for 100 000 points; the limit is 0.2"),
        (ratio >= 1.6, f"{ratio:.2f} times as fast as a loop, for the bounds; the floor is 1.6"),
    ]
    for is_met, result in targets:
        print(f"  {'met' if is_met else 'MISSED':6} {result}")
    return 0 if all(is_met for is_met, _ in targets) else 1


sys.exit(main(int(sys.argv[1]) if len(sys.argv) > 1 else 7))
