"""For the same input, the package decides as the command does."""

import json
from pathlib import Path

import geopandas as gpd
import hitset
import numpy as np
import pandas as pd
import pytest
import shapely
from conftest import WORKLOADS, as_text, command, rows_of, workload
from pandas.testing import assert_frame_equal

CZ = [WORKLOADS / f"cz-roads.{name}.csv" for name in ("sites", "requests")]
BY_ROAD = [*CZ, "--table", WORKLOADS / "cz-roads.table.csv", "--within", 25]


def layer(frame, crs=4326):
    points = gpd.points_from_xy(frame.lon, frame.lat, crs=4326)
    return gpd.GeoDataFrame(frame.drop(columns=["lon", "lat"]), geometry=points).to_crs(crs)


def without_names(summary):
    """A frame is read as its file is, but goes by another name."""
    inputs = [reading | {"name": None, "text": None} for reading in summary["inputs"]]
    return summary | {"inputs": inputs}


@pytest.mark.parametrize(
    ("name", "keywords"),
    [
        ("us-airports", {"radius": "50km"}),
        ("de-disks", {"need": 2}),
        ("fr-squares", {"algorithm": "bbd", "lean": True}),
        ("it-hexagons", {"template": "regular:6", "algorithm": "reweighting", "seed": 5}),
    ],
)
def test_shapes(name, keywords):
    flags = [word for key, value in keywords.items() for word in (f"--{key}", value) if word is not True]
    paths = [WORKLOADS / f"{name}.{part}.csv" for part in ("sites", "requests")]
    expected = rows_of("run", *paths, *flags, "--summary", "summary.json")
    for sites, requests in (paths, (workload(f"{name}.sites"), workload(f"{name}.requests"))):
        plan = hitset.Plan(sites, **keywords)
        assert_frame_equal(as_text(plan.run(requests)), expected)
        with open("summary.json") as saved:
            assert without_names(plan.summary()) == without_names(json.load(saved))


def test_a_table_in_every_arrangement():
    sites, towns, long = (workload(f"cz-roads.{name}") for name in ("sites", "requests", "table"))
    wide = long.pivot(index="request", columns="site", values="minutes").reindex(
        index=towns.id, columns=sites.id
    )
    tables = [
        long,
        long[long.minutes < 30],
        long.set_index(["site", "request"]).minutes,
        wide,
        wide.T,
        wide.reset_index(),
        wide.to_numpy(),
        wide.to_numpy().T.copy().T,
    ]
    expected = rows_of("run", *BY_ROAD, "--algorithm", "nearest")
    for table in tables:
        assert_frame_equal(
            as_text(hitset.Plan(sites, table=table, within=25, algorithm="nearest").run(towns)), expected
        )
    by_auto = hitset.Plan(sites, table=long, within=25, effort="quick").run(towns)
    assert_frame_equal(as_text(by_auto), rows_of("run", *BY_ROAD, "--effort", "quick"))


def test_polygons_are_service_areas():
    areas = workload("cz-roads.areas")
    areas = gpd.GeoDataFrame(areas[["id"]], geometry=shapely.from_wkt(areas.wkt), crs=4326)
    found = hitset.Plan(areas, effort="quick").run(layer(workload("cz-roads.requests")))
    assert_frame_equal(
        as_text(found), rows_of("run", WORKLOADS / "cz-roads.areas.csv", CZ[1], "--effort", "quick")
    )


def test_a_forecast_in_other_coordinate_systems():
    sites, towns = layer(workload("cz-roads.sites"), 32633), layer(workload("cz-roads.requests"), 3035)
    sites.to_file("sites.gpkg")
    towns.to_file("towns.gpkg")
    expected = rows_of(
        "run",
        "sites.gpkg",
        "towns.gpkg",
        "--radius",
        "15km",
        "--forecast",
        "towns.gpkg",
        "--effort",
        "quick",
    )
    plan = hitset.Plan(sites, radius="15km", forecast=towns, effort="quick")
    assert_frame_equal(as_text(plan.run(towns)), expected)
    assert plan.open_sites().crs == sites.crs


def test_a_stored_plan_passes_back_and_forth():
    sites, towns = layer(workload("cz-roads.sites")), workload("cz-roads.requests")
    towns[200:500].to_csv("second.csv", index=False)
    with hitset.Plan(sites, radius="15km", state="plan.db") as plan:
        first = plan.run(towns[:200])
        with pytest.raises(hitset.StorageError):
            hitset.Plan(sites, radius="15km", state="plan.db")
    second = rows_of("run", CZ[0], "second.csv", "--radius", "15km", "--state", "plan.db")
    with pytest.raises(hitset.InputError, match="radius"):
        hitset.Plan(sites, radius="16km", state="plan.db")
    with hitset.Plan(sites, radius="15km", state="plan.db") as plan:
        third = plan.run(towns[500:])
    whole = rows_of("run", *CZ, "--radius", "15km")
    assert_frame_equal(pd.concat([as_text(first), second, as_text(third)], ignore_index=True), whole)
    assert len(plan.open_sites()) == (whole.status == "opened").sum()
    with pytest.raises(hitset.InputError, match="closed"):
        plan.serve(lon=15, lat=50)


def test_one_at_a_time_is_as_all_at_once():
    sites, towns = workload("cz-roads.sites"), workload("cz-roads.requests")[:300]
    plan = hitset.Plan(sites, radius="15km")
    singly = [plan.serve(id=town.id, lon=town.lon, lat=town.lat) for town in towns.itertuples()]
    together = hitset.Plan(sites, radius="15km").run(towns)
    assert [(d.request, d.status, d.site, len(d.opened)) for d in singly] == list(
        together.itertuples(index=False, name=None)
    )


def test_coverage_optimum_and_compare():
    sites, towns = workload("cz-roads.sites")[:60], workload("cz-roads.requests")
    sites["open"] = np.arange(60) < 5
    sites.to_csv("sites.csv", index=False)
    inputs = ["sites.csv", CZ[1], "--radius", "40km", "--request-column", "weight=population"]
    keywords = {"radius": "40km", "request_columns": {"weight": "population"}}

    today, expected = hitset.coverage(sites, towns, **keywords), rows_of("coverage", *inputs)
    assert_frame_equal(as_text(today.drop(columns="distance")), expected.drop(columns="distance"))
    assert today.distance.tolist() == expected.distance.astype(float).tolist()
    assert today.summary()["covered_weight"] == towns.population[today.status == "covered"].sum()

    best = hitset.optimum(sites, towns, max_sites=4, curve=True, time_limit=60, **keywords)
    fields = json.loads(
        command("optimum", *inputs, "--max-sites", 4, "--time-limit", 60, "--curve", "curve.csv")
    )
    assert best.optimal
    assert without_names({name: getattr(best, name) for name in fields}) == without_names(fields)
    assert_frame_equal(best.curve, pd.read_csv("curve.csv"))

    table, expected = (
        hitset.compare(sites, towns, **keywords),
        rows_of("compare", *inputs, "--format", "csv"),
    )
    assert_frame_equal(
        as_text(table[["algorithm", "form", "opened"]]), expected[["algorithm", "form", "opened"]]
    )


@pytest.mark.parametrize("question", ["coverage", "optimum"])
def test_every_file_is_the_commands(question):
    Path("sites.csv").write_text("id,x,y,open\nold,0,0,1\nmill,10,0,0\ndock,13,0,0\n")
    Path("towns.csv").write_text("id,x,y\nAsh,1,0\nElm,9,0\nFar,90,0\n")
    files = {"summary": "json", "open_sites": "csv", "plot": "svg", "report": "html"}
    flags = [f"--{keyword.replace('_', '-')}=command.{end}" for keyword, end in files.items()]
    command(question, "sites.csv", "towns.csv", "--radius", 2, *flags)
    paths = {keyword: f"package.{end}" for keyword, end in files.items()}
    getattr(hitset, question)("sites.csv", "towns.csv", radius=2, **paths)
    for end in files.values():
        assert Path(f"package.{end}").read_text() == Path(f"command.{end}").read_text()
