"""Times hitset beside spopt with HiGHS, and `Plan.run` beside the command. It takes a few minutes.

Both solvers start from the same three frames, so building the model is part of each time. The
command is the package's own, which starts Python first, and then any binary that an argument names.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import hitset
import numpy as np
import pandas as pd
import pulp
from spopt.locate import LSCP

WORKLOADS = Path(__file__).parents[3] / "fixtures/workloads"
MINUTES = 25
HIGHS_SECONDS = 60
HITSET_SECONDS = 0.4
ROUNDS = 3


def timed(work: Callable[[], object]) -> tuple[object, float]:
    """Give a result and the seconds that it took."""
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def by_spopt(sites: pd.DataFrame, towns: pd.DataFrame, times: pd.DataFrame) -> int:
    """Count the sites of spopt's cover."""
    wide = times.pivot(index="request", columns="site", values="minutes")
    matrix = wide.reindex(index=towns["id"], columns=sites["id"]).fillna(np.inf).to_numpy()
    model = LSCP.from_cost_matrix(matrix, MINUTES)
    model.solve(pulp.HiGHS(msg=False, timeLimit=HIGHS_SECONDS), results=False)
    return sum(round(variable.value()) for variable in model.fac_vars)


def by_hitset(sites: pd.DataFrame, towns: pd.DataFrame, times: pd.DataFrame) -> int:
    """Count the sites of hitset's cover."""
    return len(
        hitset.optimum(sites, towns, table=times, within=MINUTES, time_limit=HITSET_SECONDS).sites
    )


def race(east_of: float) -> None:
    """Print a row for the Czech towns east of a longitude."""
    sites, towns, times = (
        pd.read_csv(WORKLOADS / f"cz-roads.{name}.csv") for name in ("sites", "requests", "table")
    )
    sites = sites[sites["lon"] > east_of]
    times = times[times["site"].isin(sites["id"]) & (times["minutes"] <= MINUTES)]
    towns = towns[towns["id"].isin(times["request"])]
    theirs, their_seconds = timed(lambda: by_spopt(sites, towns, times))
    ours, seconds = timed(lambda: by_hitset(sites, towns, times))
    size = f"{len(sites)} sites, {len(towns)} towns"
    lead = their_seconds / seconds
    print(f"| {size} | {theirs} | {their_seconds:.2f} | {ours} | {seconds:.3f} | {lead:.0f} |")


def stream(site_count: int, binary: Path) -> None:
    """Print the best times for a million disks, from frames and from files."""
    rng, side, count = np.random.default_rng(0), site_count**0.5, 1_000_000
    sites = pd.DataFrame(side * rng.random((site_count, 2)), columns=["x", "y"]).round(4)
    disks = pd.DataFrame(side * rng.random((count, 2)), columns=["x", "y"])
    disks = disks.assign(radius=3 * 16 ** rng.random(count)).round(4)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sites.to_csv(folder / "sites.csv", index=False)
        disks.to_csv(folder / "disks.csv", index=False)
        line = [str(binary), "run", "sites.csv", "disks.csv"]
        with (folder / "out.csv").open("w") as out:
            rivals: list[Callable[[], object]] = [
                lambda: hitset.Plan(sites).run(disks),
                lambda: subprocess.run(
                    line, cwd=folder, stdout=out, stderr=subprocess.DEVNULL, check=True
                ),
            ]
            ours, command = np.min(
                [[timed(rival)[1] for rival in rivals] for _ in range(ROUNDS)], axis=0
            )
    print(f"{site_count} sites and {count} disks: Plan.run {ours:.2f} s, the command {command:.2f} s")


if __name__ == "__main__":
    print("| input | spopt's sites | s | hitset's sites | s | lead |\n|---|---|---|---|---|---|")
    race(east_of=18.4)
    race(east_of=0)
    for binary in [Path(sys.executable).with_name("hitset"), *map(Path, sys.argv[1:])]:
        print(binary)
        stream(10_000, binary.resolve())
        stream(100_000, binary.resolve())
