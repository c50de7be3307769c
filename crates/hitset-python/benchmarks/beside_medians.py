"""Sets `hitset optimum --minimize total` beside FasterPAM and spopt. It takes about ten minutes.

    pip install kmedoids spopt 'pulp<4' highspy
    python beside_medians.py HITSET [--seed N]

Each input is some German towns, drawn by the seed, which are both the sites and the requests. They weigh
the same, since FasterPAM has no weights. Every rival starts from the coordinates, so a peer's matrix is
part of its time. The totals are all counted here, from the sites that each one names.
"""

import argparse
import json
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import kmedoids
import numpy as np
import pandas as pd
import pulp
from numpy.typing import NDArray
from scipy.spatial.distance import cdist
from spopt.locate import PMedian

TOWNS = Path(__file__).parents[3] / "fixtures/workloads/de-disks.requests.csv"
# The towns and the sites to open.
SIZES = [(200, 10), (500, 25), (3_000, 20), (3_000, 300), (10_000, 100), (10_000, 1_000)]
BRIEF_SECONDS = 1
LONG_SECONDS = 10
HIGHS_SECONDS = 120
# spopt has a variable for every pair, and more towns than these take it many gigabytes.
MOST_TOWNS_FOR_SPOPT = 500
HEADERS = [
    "towns, sites",
    f"hitset in {BRIEF_SECONDS} s",
    f"hitset in {LONG_SECONDS} s",
    "its bound",
    "FasterPAM",
    f"its best in {LONG_SECONDS} s",
    "spopt",
]

Points: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True)
class Outcome:
    """The total distance from the towns to one rival's sites, and the time that it took to find them."""

    total: float
    seconds: float


def run(rival: Callable[[], Sequence[int]], towns: Points, count: int) -> Outcome:
    """Time a rival, and count what its sites come to."""
    start = time.perf_counter()
    sites = list(rival())
    seconds = time.perf_counter() - start
    if not 0 < len(sites) <= count:
        raise RuntimeError(f"{len(sites)} sites were opened, where {count} are allowed")
    return Outcome(float(cdist(towns, towns[sites]).min(axis=1).sum()), seconds)


def by_hitset(binary: Path, towns: Points, count: int, seconds: float, bounds: list[float]) -> list[int]:
    """Give the command's sites, and add its bound to a list."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "towns.csv"
        pd.DataFrame(towns, columns=["x", "y"]).to_csv(path, index_label="id")
        question = ["--minimize", "total", "--max-sites", str(count), "--time-limit", str(seconds)]
        line = [str(binary), "optimum", str(path), str(path), *question]
        answer = json.loads(subprocess.run(line, check=True, capture_output=True).stdout)
    bounds.append(answer["lower_bound"])
    return [int(site) for site in answer["sites"]]


def by_fasterpam(towns: Points, count: int, seconds: float) -> list[int]:
    """Give the best sites of as many random starts as begin within some time, and at least of one."""
    end = time.perf_counter() + seconds
    matrix = cdist(towns, towns)
    starts = [kmedoids.fasterpam(matrix, count, random_state=0)]
    while time.perf_counter() < end:
        starts.append(kmedoids.fasterpam(matrix, count, random_state=len(starts)))
    return [int(site) for site in min(starts, key=lambda start: start.loss).medoids]


def by_spopt(towns: Points, count: int) -> list[int]:
    """Give the sites of spopt's model, as HiGHS solves it."""
    model = PMedian.from_cost_matrix(cdist(towns, towns), np.ones(len(towns)), count)
    model.solve(pulp.HiGHS(msg=False, timeLimit=HIGHS_SECONDS), results=False)
    return [site for site, variable in enumerate(model.fac_vars) if round(variable.value())]


def race(binary: Path, towns: Points, count: int) -> list[str]:
    """Give a row of the table. Each total is told by how far it is above the least of them."""
    bounds: list[float] = []
    rivals: list[Callable[[], Sequence[int]]] = [
        lambda: by_hitset(binary, towns, count, BRIEF_SECONDS, bounds),
        lambda: by_hitset(binary, towns, count, LONG_SECONDS, bounds),
        lambda: by_fasterpam(towns, count, 0),
        lambda: by_fasterpam(towns, count, LONG_SECONDS),
    ]
    if len(towns) <= MOST_TOWNS_FOR_SPOPT:
        rivals.append(lambda: by_spopt(towns, count))
    outcomes = [run(rival, towns, count) for rival in rivals]
    least = min(outcome.total for outcome in outcomes)
    cells = [f"+{outcome.total / least - 1:.2%}, {outcome.seconds:.2f} s" for outcome in outcomes]
    row = [f"{len(towns):,}, {count:,}", *cells[:2], f"{bounds[-1] / least - 1:.2%}", *cells[2:]]
    return row + [""] * (len(HEADERS) - len(row))


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hitset", type=Path, help="the command's binary")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    rng = np.random.default_rng(arguments.seed)
    all_towns = pd.read_csv(TOWNS)[["x", "y"]].to_numpy(dtype=np.float64)
    print("| " + " | ".join(HEADERS) + " |\n" + "|---" * len(HEADERS) + "|")
    for town_count, count in SIZES:
        towns = rng.choice(all_towns, town_count, replace=False)
        print("| " + " | ".join(race(arguments.hitset, towns, count)) + " |", flush=True)


if __name__ == "__main__":
    main()
