"""Times `hitset table` beside OSRM and Valhalla, and says how far their travel times agree.

    pip install osrm-bindings pyvalhalla osmium numpy     # these have wheels for Python 3.12
    python beside_routers.py HITSET EXTRACT.osm.pbf... [--modes car bike foot] [--seed N]

The sites and the requests are buildings, drawn by the seed. Each router starts from the extract, so its
preparation is part of its time, which is in processor seconds. OSRM gets the quicker of its two ways to
prepare. Neither peer counts the way to the road, so hitset does not either.
"""

import argparse
import csv
import io
import json
import os
import random
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

import numpy as np
import osmium
import osrm
import valhalla
from numpy.typing import NDArray

SITES = 120
REQUESTS = 1500
LIMIT_MINUTES = 10
# In degrees, which is about 20 m.
BESIDE_A_ROAD = 0.0002
# Trips of so many minutes count towards the median.
TYPICAL_MINUTES = (1, 30)
# hitset's time is short, so it is the mean of several runs.
ROUNDS = 5
OSRM_PROFILES = {"car": "car", "bike": "bicycle", "foot": "foot"}
OSRM_PREPARATIONS = {"CH": ["contract"], "MLD": ["partition", "customize"]}
VALHALLA_COSTINGS = {"car": "auto", "bike": "bicycle", "foot": "pedestrian"}

Places: TypeAlias = list[tuple[float, float]]
# A row for each site and a column for each request, with infinity for no route.
Minutes: TypeAlias = NDArray[np.float64]


def timed(work: Callable[[], Minutes]) -> tuple[Minutes, float]:
    """Give a result and the processor seconds that it took, with those of child processes."""
    before = os.times()
    result = work()
    return result, sum(os.times()[:4]) - sum(before[:4])


def output_of(*command: object) -> str:
    """Run a command that must succeed."""
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True).stdout


def first_nodes(extract: Path, key: str) -> Places:
    """Give the first node of each way that has some tag."""
    objects = osmium.FileProcessor(extract).with_locations().with_filter(osmium.filter.KeyFilter(key))
    firsts = (way.nodes[0].location for way in objects if way.is_way())
    return [(first.lon, first.lat) for first in firsts if first.valid()]


def draw_places(extract: Path, seed: int) -> tuple[Places, Places]:
    """Draw the sites and the requests among the buildings, or if those are too few, beside the roads."""
    chance, places = random.Random(seed), first_nodes(extract, "building")
    if len(places) < SITES + REQUESTS:
        on_roads = first_nodes(extract, "highway")
        places = [(chance.gauss(x, BESIDE_A_ROAD), chance.gauss(y, BESIDE_A_ROAD)) for x, y in on_roads]
    drawn = chance.sample(places, min(len(places), SITES + REQUESTS))
    return drawn[:SITES], drawn[SITES:]


def write_places(path: Path, places: Places) -> Path:
    """Write places whose ids are their positions."""
    path.write_text("id,lon,lat\n" + "".join(f"{n},{x},{y}\n" for n, (x, y) in enumerate(places)))
    return path


def by_hitset(binary: Path, extract: Path, mode: str, places: list[Path]) -> tuple[Minutes, float]:
    """Give hitset's times, and its processor seconds."""
    command = [binary, "table", *places, "--roads", extract, "--mode", mode, "--off-road-speed", "inf"]
    before = os.times()
    tables = [output_of(*command) for _ in range(ROUNDS)]
    seconds = (sum(os.times()[2:4]) - sum(before[2:4])) / ROUNDS
    minutes = [float(row["minutes"] or "inf") for row in csv.DictReader(io.StringIO(tables[0]))]
    return np.array(minutes).reshape(-1, SITES).T, seconds


def by_osrm(extract: Path, mode: str, algorithm: str, sites: Places, requests: Places) -> Minutes:
    """Prepare OSRM in one of its ways, and ask it for a table."""
    home = Path(osrm.__file__).parent
    with tempfile.TemporaryDirectory() as folder:
        copy, base = shutil.copy(extract, Path(folder, "map.osm.pbf")), Path(folder, "map.osrm")
        profile = home / f"share/profiles/{OSRM_PROFILES[mode]}.lua"
        output_of(home / "bin/osrm-extract", "--profile", profile, copy)
        for step in OSRM_PREPARATIONS[algorithm]:
            output_of(home / f"bin/osrm-{step}", base)
        engine = osrm.OSRM(storage_config=str(base), algorithm=algorithm, use_shared_memory=False)
        asked = osrm.TableParameters(
            coordinates=sites + requests,
            sources=list(range(len(sites))),
            destinations=list(range(len(sites), len(sites) + len(requests))),
        )
        rows = [list(row) for row in engine.Table(asked)["durations"]]
    return in_minutes(rows)


def by_valhalla(extract: Path, mode: str, sites: Places, requests: Places) -> Minutes:
    """Build Valhalla's tiles, and ask it for a table."""
    costing = VALHALLA_COSTINGS[mode]
    with tempfile.TemporaryDirectory() as folder:
        config = valhalla.get_config(tile_extract="", tile_dir=folder)
        config["service_limits"][costing] |= {
            "max_matrix_location_pairs": len(sites) * len(requests),
            "max_matrix_distance": 1e7,
        }
        # Its default algorithm takes over ten times as long for so large a table.
        config["thor"]["source_to_target_algorithm"] = "timedistancematrix"
        Path(folder, "config.json").write_text(json.dumps(config))
        builder = Path(valhalla.__file__).parent / "bin/valhalla_build_tiles"
        output_of(builder, "--config", Path(folder, "config.json"), extract)
        sources, targets = ([{"lon": x, "lat": y} for x, y in own] for own in (sites, requests))
        asked = {"sources": sources, "targets": targets, "costing": costing, "verbose": False}
        rows = valhalla.Actor(config).matrix(asked)["sources_to_targets"]["durations"]
    return in_minutes(rows)


def in_minutes(seconds: list[list[float | None]]) -> Minutes:
    """Take a router's seconds, of which None is no route."""
    return np.array([[np.inf if own is None else own / 60 for own in row] for row in seconds])


def agreement(own: Minutes, by_peer: Minutes) -> str:
    """Give the median ratio of the times, and the pairs in reach by both over those by either."""
    is_typical = (TYPICAL_MINUTES[0] <= by_peer) & (by_peer <= TYPICAL_MINUTES[1])
    near, near_by_peer = own <= LIMIT_MINUTES, by_peer <= LIMIT_MINUTES
    overlap = (near & near_by_peer).sum() / (near | near_by_peer).sum()
    return f"{np.median(own[is_typical] / by_peer[is_typical]):.2f} | {overlap:.1%}"


def race(binary: Path, extract: Path, mode: str, seed: int) -> None:
    """Print the row of one extract and one mode."""
    sites, requests = draw_places(extract, seed)
    with tempfile.TemporaryDirectory() as folder:
        named = {"sites.csv": sites, "requests.csv": requests}
        files = [write_places(Path(folder, name), places) for name, places in named.items()]
        own, own_seconds = by_hitset(binary, extract, mode, files)
    of_osrm, by_hierarchy = timed(lambda: by_osrm(extract, mode, "CH", sites, requests))
    _, by_partition = timed(lambda: by_osrm(extract, mode, "MLD", sites, requests))
    of_valhalla, valhalla_seconds = timed(lambda: by_valhalla(extract, mode, sites, requests))
    osrm_seconds = min(by_hierarchy, by_partition)
    print(
        f"| {extract.name.split('.')[0]} | {mode} | {own_seconds:.2f} | {osrm_seconds:.1f} "
        f"| {valhalla_seconds:.1f} | {min(osrm_seconds, valhalla_seconds) / own_seconds:.0f} "
        f"| {agreement(own, of_osrm)} | {agreement(of_valhalla, of_osrm)} |",
        flush=True,
    )


def main() -> None:
    """Print a table with a row for each extract and mode."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hitset", type=Path)
    parser.add_argument("extracts", type=Path, nargs="+")
    parser.add_argument("--modes", nargs="+", choices=OSRM_PROFILES, default=list(OSRM_PROFILES))
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    print(
        "| extract | mode | hitset, s | OSRM, s | Valhalla, s | times as fast "
        "| hitset / OSRM | overlap | Valhalla / OSRM | overlap |"
    )
    print("|---" * 10 + "|")
    for extract in arguments.extracts:
        for mode in arguments.modes:
            race(arguments.hitset, extract, mode, arguments.seed)


if __name__ == "__main__":
    main()
