"""Travel times and tables in the forms of other libraries mean what they say, or are refused."""

import datetime

import geopandas as gpd
import hitset
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse

pytestmark = pytest.mark.filterwarnings("error::hitset.HitsetWarning")

HOME, NEAR_AND_FAR = {"id": ["home"]}, {"id": ["far", "near"], "cost": [1, 2]}
FOREIGN = [pl.DataFrame, pa.table]


def layer(xs, crs=32633, **columns):
    points = gpd.points_from_xy([500_000 + x for x in xs], [5_500_000] * len(xs))
    return gpd.GeoDataFrame(columns, geometry=points, crs=32633).to_crs(crs)


@pytest.mark.parametrize("make", FOREIGN)
def test_a_foreign_table_of_times_goes_by_its_headers(make):
    wide = {"id": ["home"], "near": [5.0], "far": [90.0]}
    long = {"site": ["near", "far"], "request": ["home"] * 2, "minutes": [5, 90]}
    for table in (wide, long):
        assert hitset.optimum(NEAR_AND_FAR, HOME, table=make(table), within=10).sites == ["near"]
    without_ids = make({"near": [5.0], "far": [90.0]})
    with pytest.warns(hitset.HitsetWarning, match="in the order of their own rows"):
        assert hitset.optimum(NEAR_AND_FAR, HOME, table=without_ids, within=10).sites == ["near"]


@pytest.mark.parametrize("make", FOREIGN)
def test_foreign_sites_and_requests_keep_their_ids_and_their_blanks(make):
    # A float cannot hold this id, and a blank must not make it one.
    large = 2**53 + 1
    sites = make({"id": [large, 7], "x": [1000, 2000], "y": [0, 0], "open": [None, True]})
    homes = make({"id": ["a", "b"], "x": [1001, 2001], "y": [0, 0], "people": [3, 4]})
    best = hitset.optimum(sites, homes, radius=5, request_columns={"weight": "people"})
    assert (best.sites, best.already_open, best.covered_weight) == ([large], [7], 7)
    assert list(best.assignments()["site"]) == [large, 7]


def test_an_unknown_kind_of_table_is_refused_by_its_name():
    stranger = type("DataFrame", (), {"__module__": "other.frames"})()
    with pytest.raises(hitset.InputError, match=r"sites: .*other"):
        hitset.optimum(stranger, HOME, table=[[5.0]], within=10)
    for lazy in (
        {"sites": pl.LazyFrame(HOME), "table": [[5.0]]},
        {"table": pl.LazyFrame({"near": [5.0]})},
    ):
        with pytest.raises(hitset.InputError, match=r"polars\.LazyFrame; call its collect"):
            hitset.optimum(**lazy, requests=HOME, within=10)


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok"])
def test_a_sparse_matrix_is_the_dense_one_with_gaps(form):
    random = np.random.default_rng(1)
    minutes = np.where(random.random((40, 12)) < 0.4, random.integers(1, 30, (40, 12)), np.nan)
    minutes[:, 0] = 20
    sparse = scipy.sparse.coo_array(np.nan_to_num(minutes)).asformat(form)
    found, expected = (
        hitset.optimum(table=own, minimize="mean", max_sites=3) for own in (sparse, minutes)
    )
    assert found.sites == expected.sites
    pd.testing.assert_frame_equal(found.assignments(), expected.assignments())


def test_a_stored_zero_is_a_trip_and_a_sum_of_values_is_refused():
    stored_zero = scipy.sparse.coo_array(([0.0], ([0], [1])), shape=(1, 3))
    assert hitset.optimum(table=stored_zero, within=1).sites == [1]
    with pytest.raises(hitset.InputError, match="several values"):
        hitset.optimum(table=scipy.sparse.coo_array(([1.0, 2.0], ([0, 0], [1, 1]))), within=5)
    with pytest.warns(hitset.HitsetWarning, match="diagonal"):
        hitset.optimum(table=scipy.sparse.csr_array([[0.0, 3.0], [3.0, 0.0]]), within=5)


@pytest.mark.parametrize(
    "table",
    [
        np.array([[False, True]]),
        [[False, True]],
        scipy.sparse.csr_array([[False, True]]),
        pd.DataFrame({"far": [False], "near": [True]}, index=["home"]),
        pd.DataFrame({"far": [False], "near": [True]}, index=["home"], dtype="boolean"),
        pl.DataFrame({"id": ["home"], "far": [False], "near": [True]}),
        {"site": ["far", "near"], "request": ["home"] * 2, "value": [False, True]},
    ],
)
def test_true_and_false_are_never_times(table):
    with pytest.raises(hitset.InputError, match="not True and False"):
        hitset.optimum(NEAR_AND_FAR, HOME, table=table, within=1)


def test_the_refusals_own_remedies_work():
    frame = pd.DataFrame({"far": [False], "near": [True]}, index=["home"])
    for table in (np.where(frame, 1, np.nan), frame.where(frame).astype(float)):
        assert hitset.optimum(NEAR_AND_FAR, HOME, table=table, within=1).sites == ["near"]


TRIPS = [datetime.timedelta(hours=25), datetime.timedelta(minutes=10)]


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame({"to_id": ["far", "near"], "from_id": ["home"] * 2, "travel_time": TRIPS}),
        pd.DataFrame([TRIPS], columns=["far", "near"], index=["home"]),
        pl.DataFrame({"site": ["far", "near"], "request": ["home"] * 2, "time": TRIPS}),
        np.array([TRIPS], dtype="timedelta64[s]"),
        [TRIPS],
    ],
)
def test_times_may_be_timedeltas(table):
    for within in (pd.Timedelta(minutes=10), np.timedelta64(2, "h"), "600s"):
        assert hitset.optimum(NEAR_AND_FAR, HOME, table=table, within=within).sites == ["near"]
    with pytest.warns(hitset.HitsetWarning, match="unreachable|no pair is in reach"):
        hitset.optimum(NEAR_AND_FAR, HOME, table=table, within="599s")
    with pytest.raises(hitset.InputError, match="any unit"):
        hitset.optimum(NEAR_AND_FAR, HOME, table=table, within=10)


@pytest.mark.parametrize("form", [np.asarray, scipy.sparse.csr_array, pd.DataFrame])
def test_a_single_precision_value_at_the_limit_is_in_reach_and_the_next_is_not(form):
    limit = np.float32(0.3)
    hours = np.array([[np.nextafter(limit, np.float32(1)), limit]])
    sites = pd.DataFrame({"cost": [1, 2]})
    assert hitset.optimum(sites, pd.DataFrame(index=[0]), table=form(hours), within=0.3).sites == [1]


def test_a_bare_matrix_needs_no_frames():
    minutes = np.array([[5.0, 9, 90], [90, 9, 5]])
    assert hitset.optimum(table=minutes, within=10).sites == [1]
    assert hitset.optimum({"cost": [1, 5, 1]}, table=minutes, within=10).sites == [0, 2]
    people = {"request_columns": {"weight": "people"}, "max_sites": 1}
    assert hitset.optimum({"people": [1, 2]}, table=minutes, within=6, **people).sites == [2]
    with pytest.raises(hitset.InputError, match="square"):
        hitset.optimum({"cost": [1, 5]}, table=minutes[:, :2], within=10)


@pytest.mark.parametrize("noun", ["sites", "requests"])
def test_rows_that_were_sorted_after_their_matrix_was_made_get_a_warning(noun):
    tables = {key: pd.DataFrame({"rank": [2, 1]}) for key in ("sites", "requests")}
    tables[noun] = tables[noun].sort_values("rank")
    with pytest.warns(hitset.HitsetWarning, match=f"the {noun} were sorted"):
        hitset.optimum(**tables, table=np.array([[5.0, 90], [5, 90]]), within=10)


def test_a_system_that_only_esri_names_is_measured_on_the_ground():
    places = layer([0, 15_000, 50_000], crs="ESRI:102013")
    assert len(hitset.optimum(places, places, radius="20km").sites) == 2


def test_columns_from_before_a_reprojection_never_stand_in_for_a_missing_geometry():
    homes = layer([100, 200, 300])
    homes = homes.assign(x=homes.geometry.x, y=homes.geometry.y).to_crs(3857)
    homes.loc[0, "geometry"] = None
    sites = layer([0], open=[1])
    with pytest.raises(hitset.InputError, match="cannot stand in for the geometry that row 1 lacks"):
        hitset.coverage(sites, homes, radius="1km")
    with pytest.warns(hitset.HitsetWarning, match="left out"):
        denial = {"request_columns": {"x": None, "y": None}, "skip_bad_rows": True}
        assert hitset.coverage(sites, homes, radius="1km", **denial).summary()["covered"] == 2


def test_a_second_geometry_is_not_printed():
    sites = layer([0], note=["kept"])
    page = hitset.optimum(sites.assign(plot=sites.buffer(20)), layer([100]), radius=500).report()
    assert "kept" in page and "0103000000" not in page and "POLYGON" not in page
