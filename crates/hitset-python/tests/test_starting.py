"""Plans without a table of candidates: existing sites, generators, rasters, areas and groups."""

import json

import geopandas as gpd
import hitset
import pandas as pd
import pytest
import shapely
from conftest import ROOT, command

RASTER = ROOT / "fixtures/rasters/strips.tif"
TOWNS = pd.DataFrame(
    {"x": [1000, 1008, 1030], "y": 1000, "people": [10, 30, 5], "region": ["west", "west", "east"]},
    index=[7, 8, 9],
)
TODAY = pd.DataFrame({"code": [101], "x": [999], "y": [1000]})
WEST = shapely.box(990, 990, 1020, 1010)


def test_a_raster_with_layers_is_planned_as_the_command_does():
    clinics = gpd.GeoDataFrame({"id": ["mill"]}, geometry=[shapely.Point(10.2, 49.8)], crs=4326)
    halves = [shapely.box(10, 49, 10.2, 51), shapely.box(10.2, 49, 10.3, 51)]
    districts = gpd.GeoDataFrame({"name": ["West", "Middle"]}, geometry=halves, crs=4326)
    clinics.to_file("clinics.gpkg")
    districts.to_file("districts.gpkg")
    flags = ["--candidates", "grid:3km", "--radius", "8km", "--max-sites", 2, "--cell", "2km"]
    flags += ["--existing", "clinics.gpkg", "--districts", "districts.gpkg"]
    expected = json.loads(command("optimum", RASTER, *flags))

    keywords = {"candidates": "grid:3km", "radius": "8km", "max_sites": 2, "cell": "2km"}
    best = hitset.optimum(RASTER, existing=clinics.to_crs(25832), districts=districts, **keywords)
    assert (best.sites, best.already_open) == (expected["sites"], ["mill"])
    assert best.groups().to_dict("records") == expected["groups"]
    assert set(best.groups()["name"]) == {"West", "Middle", "(no district)"}
    opened = best.open_sites()
    assert list(opened["source"]) == ["existing", "grid:3km", "grid:3km"]
    assert opened.crs == 4326 and opened.geometry[0].distance(clinics.geometry[0]) < 1e-6


def test_ids_keep_their_types():
    keywords = {"existing": TODAY, "existing_columns": {"id": "code"}, "radius": 5}
    best = hitset.optimum(TOWNS, candidates="requests", **keywords)
    assert (best.already_open, best.sites) == ([101], [8, 9])
    assert best.open_sites()["id"].tolist() == [101, 8, 9]
    today = hitset.coverage(None, TOWNS, by="region", **keywords)
    assert today["site"].tolist() == [101] * 3 and today.index.tolist() == [7, 8, 9]
    assert today.groups()["covered_weight"].tolist() == [0, 1]


def test_frames_whose_indexes_clash_are_told_apart():
    new = pd.DataFrame({"x": [1008], "y": [1000]})
    far = pd.DataFrame({"x": [1030], "y": [1000]})
    with pytest.warns(hitset.HitsetWarning, match="told apart"):
        best = hitset.optimum(new, TOWNS, existing=[TODAY[["x", "y"]], far], radius=5)
    assert (best.sites, best.already_open) == ([0], ["existing[0]:0", "existing[1]:0"])


def test_an_area_leaves_out_rows_and_cells_have_ids_of_their_own():
    keywords = {"existing": TODAY[["x", "y"]], "radius": 50}
    assert hitset.coverage(TOWNS.iloc[::-1], area=WEST, **keywords).index.tolist() == [8, 7]
    cells = hitset.coverage(gpd.GeoSeries([WEST], index=["west"]), cell=10, **keywords)
    assert len(cells) == 6 and cells["request"][0] == "west/r100c99"


def test_an_online_plan_has_its_grid_from_the_area():
    plan = hitset.Plan(candidates="grid:4", area=WEST, radius=3, by="region")
    assert plan.serve(x=1002, y=1002, region="west").site == "x1002_y1002"
    with pytest.raises(hitset.InputError, match="in the area"):
        plan.serve(x=2000, y=2000, region="east")
    assert plan.run(TOWNS).index.tolist() == [7, 8]
    assert plan.groups()["requests"].tolist() == [3]
    with pytest.raises(hitset.InputError, match='area="FILE"'):
        hitset.Plan(candidates="grid:4", radius=3)


def test_a_table_needs_no_other():
    times = pd.DataFrame({"site": ["A", "C", "C"], "request": ["p", "p", "q"], "minutes": [3, 9, 9]})
    assert hitset.optimum(table=times, within=25).sites == ["C"]
    today = hitset.coverage(table=times, within=25, existing={"id": ["A"]})
    assert today[["request", "status"]].to_numpy().tolist() == [["p", "covered"], ["q", "uncovered"]]


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({}, "there are no sites"),
        ({"candidates": TODAY}, "a table of them is sites="),
        ({"candidates": "everywhere"}, "candidates=: expected requests"),
        ({"candidates": "requests", "site_crs": 4326}, "site_crs= has no use"),
        ({"candidates": "requests", "cell": -1}, "cell=: a size is"),
    ],
)
def test_refusals_name_their_keyword(keywords, words):
    with pytest.raises(hitset.InputError, match=words):
        hitset.optimum(TOWNS, radius=5, **keywords)
