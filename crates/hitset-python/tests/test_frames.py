"""What goes in comes out in the user's own terms."""

import itertools
import subprocess
import sys

import geopandas as gpd
import hitset
import numpy as np
import pandas as pd
import pytest
import shapely

SITES = pd.DataFrame({"x": [0, 10, 20], "y": [0, 0, 0]})
TOWNS = pd.DataFrame({"x": [21, 50, 1, 19], "y": [0, 0, 0, 0]})
IDS = [
    pd.Index([7, 2**62 + 1, 2**62]),
    pd.Index(["007", "7", "NA"]),
    pd.Index([0.5, 1.0, 2.0]),
    pd.Index([3, 1, 2], dtype="Int32"),
    pd.CategoricalIndex(["c", "b", "a"]),
    pd.to_datetime(["2020-01-01", "2021-01-01", "2022-01-01"]),
    pd.MultiIndex.from_tuples([("a", 1), ("a", 2), ("b", 1)]),
]


@pytest.mark.parametrize(("ids", "as_column"), list(itertools.product(IDS, [False, True])))
def test_ids_keep_their_type(ids, as_column):
    sites = SITES.assign(id=ids.to_flat_index()) if as_column else SITES.set_axis(ids)
    towns = TOWNS.set_axis([40, 30, 20, 10])
    plan = hitset.Plan(sites, radius=2)
    found = plan.run(towns)
    assert found.request.tolist() == found.index.tolist() == [40, 30, 20, 10]
    assert found.site.isna().tolist() == [False, True, False, False]
    assert found.site.dropna().tolist() == [ids[2], ids[0], ids[2]]
    assert hitset.optimum(sites, towns, radius=2).sites == [ids[0], ids[2]]
    pd.testing.assert_frame_equal(plan.open_sites(), sites.iloc[[2, 0]].assign(opened_by=[40, 20]))


def test_a_frame_is_neither_changed_nor_watched():
    sites = SITES.assign(rent=[1, 2, 3])
    plan = hitset.Plan(sites, radius=2)
    sites.loc[0, ["x", "rent"]] = 99
    assert plan.serve(x=1, y=0) == hitset.Decision(0, "opened", 0, [0])
    assert plan.open_sites().rent.tolist() == [1] and list(sites) == ["x", "y", "rent"]


def test_a_site_with_contours_has_the_row_of_the_widest_in_use():
    rings = [shapely.Point(500_000, 5_500_000).buffer(radius) for radius in (1000, 2000, 3000)]
    sites = gpd.GeoDataFrame({"id": [4, 4, 4], "minutes": [5, 10, 15]}, geometry=rings, crs=32632)
    plan = hitset.Plan(sites, site_columns={"within": "minutes"}, within=10)
    homes = gpd.GeoSeries.from_xy([501_500, 502_500], [5_500_000] * 2, crs=32632).to_crs(4326)
    assert plan.run(homes).status.tolist() == ["opened", "unreachable"]
    assert plan.open_sites().minutes.tolist() == [10] and plan.open_sites().crs == sites.crs
    assert plan.serve(geometry=shapely.Point(500_100, 5_500_000)).site == 4


def test_requests_may_list_their_sites():
    plan = hitset.Plan({"id": [1, 2, 3]})
    found = plan.run(pd.DataFrame({"sites": [[2], np.array([3, 2]), []]}))
    assert found.status.tolist() == ["opened", "covered", "unreachable"]
    assert plan.serve(sites=[3], need=1).opened == [3]


@pytest.mark.parametrize("shape", [(2, 2), (3, 3), (4, 2), (2, 5), (1, 3), (3, 1)])
def test_a_matrix_has_a_row_for_each_request_even_if_square(shape):
    minutes = np.random.default_rng(1).integers(1, 20, shape)
    sites, towns = (
        pd.DataFrame(index=range(shape[1])).assign(open=True),
        pd.DataFrame(index=range(shape[0])),
    )
    tables = [(minutes, None), (minutes.tolist(), None), (pd.DataFrame(minutes), {"site": "columns"})]
    for table, sides in tables:
        found = hitset.coverage(sites, towns, table=table, within=10, table_columns=sides)
        assert found.open_in_reach.tolist() == (minutes <= 10).sum(axis=1).tolist()
        assert found.distance.tolist() == minutes.min(axis=1).tolist()


def test_a_matrix_serves_its_rows_one_at_a_time():
    plan = hitset.Plan({"id": ["a", "b"]}, table=np.array([[1, np.nan], [np.inf, 2]]), within=5)
    with pytest.raises(hitset.InputError, match="first run must have all 2"):
        plan.run({"id": [1]})
    with pytest.warns(hitset.HitsetWarning, match="0 to 1"):
        assert plan.serve(id=1).site == "b"
    assert plan.serve(id=0).site == "a"


def test_pairs_alone_are_a_table():
    pairs = pd.DataFrame({"site": [2, 2, 1], "request": [10, 11, 11]})
    assert hitset.optimum({"id": [1, 2]}, {"id": [10, 11]}, table=pairs).sites == [2]


def test_no_requests_are_no_error():
    plan = hitset.Plan(SITES, radius=2)
    assert plan.summary()["requests"] == 0 and plan.open_sites().empty
    assert list(plan.run(TOWNS[:0])) == ["request", "status", "site", "opened"]
    assert hitset.optimum(SITES, TOWNS[:0], radius=2).sites == []


def test_results_show_as_a_map_and_a_table_in_which_text_stays_text():
    sites = SITES.assign(id=["<b>", "m", "</script>"], open=[True, False, False])
    plan = hitset.Plan(sites, radius=2)
    plan.run(TOWNS)
    for result in (
        plan,
        hitset.optimum(sites, TOWNS, radius=2),
        hitset.coverage(sites, TOWNS, radius=2),
    ):
        shown = result._repr_html_()
        assert "<iframe" in shown and "<table" in shown and "&lt;b&gt;" in shown and "<b>" not in shown
        page = result.report("report.html")
        with open("report.html", encoding="utf-8") as saved:
            assert saved.read() == page and page.count("</script>") == 2


def test_pandas_is_not_needed():
    program = """
import sys
sys.modules.update(pandas=None, geopandas=None, shapely=None)
import hitset
sites = {"id": [5, 6], "x": [0, 9], "y": [0, 0], "open": [1, 0]}
towns = {"x": [8, 50, 1], "y": [0, 0, 0]}
plan = hitset.Plan(sites, radius=2)
assert plan.run(towns)["site"].tolist() == [6, None, 5]
assert plan.open_sites()["opened_by"].tolist() == [None, 0] and "<table" in plan._repr_html_()
assert hitset.coverage(sites, towns, radius=2).summary()["covered"] == 1
assert hitset.compare(sites, towns, radius=2)["algorithm"][0] == "auto"
"""
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
