"""What the package says that it read, and the keywords that settle a reading."""

import datetime
from pathlib import Path

import geopandas as gpd
import hitset
import numpy as np
import openpyxl
import pandas as pd
import pytest
import shapely

SITES = pd.DataFrame({"id": ["A", "007"], "lon": [10, 11], "lat": [50, 51], "beds": [7, None]})
TOWNS = pd.DataFrame({"id": ["p", "q"], "lon": [10, 11], "lat": [50, 51]})


def pairs(values, header="t"):
    return pd.DataFrame({"site": ["A", "A", "007"], "request": ["p", "q", "q"], header: values})


def picks(sites=SITES, **keywords):
    return hitset.Plan(sites, **keywords).run(TOWNS).site.tolist()


def test_every_result_says_what_was_read():
    keywords = {"table": pairs([3, 40, 25], "minutes"), "within": "25min"}
    sites = SITES.assign(open=[True, False])
    plan = hitset.Plan(sites, **keywords)
    plan.run(TOWNS)
    for result in (
        plan,
        hitset.optimum(sites, TOWNS, **keywords),
        hitset.coverage(sites, TOWNS, **keywords),
    ):
        read = {reading["input"]: reading for reading in result.inputs}
        assert result.inputs == result.summary()["inputs"]
        assert (read["sites"]["unused"], read["sites"]["open"], read["requests"]["count"]) == (
            ["beds"],
            1,
            2,
        )
        assert [read["table"][field] for field in ("unit", "min", "max", "in_reach")] == [
            "minutes",
            3,
            40,
            2,
        ]


@pytest.mark.parametrize(
    "keywords",
    [
        {"table": pairs(pd.to_timedelta([3, 26, 25], "min")), "within": "25min"},
        {"table": pairs([3, 26, 25], "minutes"), "within": datetime.timedelta(minutes=25)},
        {"table": pairs([180, 1501, 1500]), "within": "25min", "table_unit": "s"},
        {"table": np.array([[180, 9000], [1501, 1500]]), "within": "25min", "table_unit": "s"},
        {"table": pairs([3, -1, 25]), "within": 25, "no_route": -1},
        {"table": pairs([3, 0, 25]), "within": 25, "no_route": [0, 9999]},
    ],
)
def test_units_and_values_without_a_route(keywords):
    assert picks(**keywords) == ["A", "007"]


def test_a_keyword_that_an_error_offers_works():
    keywords = {"table": pairs([180, 1501, 1500]), "within": "25min"}
    with pytest.raises(hitset.InputError, match='table_unit="s"'):
        picks(**keywords)

    lost = pd.concat([pd.DataFrame({"id": ["X"]}), SITES])
    with pytest.raises(hitset.InputError, match="skip_bad_rows=True"):
        picks(lost, radius="1km")
    with pytest.warns(hitset.HitsetWarning, match="left out 1 row"):
        best = hitset.optimum(lost, TOWNS, radius="1km", skip_bad_rows=True)
    assert best.sites == ["A", "007"] and best.open_sites().lon.tolist() == [10, 11]

    priced = SITES.rename(columns={"beds": "cost"})
    with pytest.raises(hitset.InputError, match=r'site_columns=\{"cost": None\}'):
        picks(priced, radius="1km")
    assert picks(priced, radius="1km", site_columns={"cost": None}) == ["A", "007"]
    assert picks(SITES.assign(id=0), radius="1km", site_columns={"id": None}) == [1, 2]


def test_an_encoding_can_be_named():
    Path("sites.csv").write_bytes("id,lon,lat\nŁąka,10,50\nB,11,51\n".encode("cp1250"))
    assert picks("sites.csv", radius="1km", encoding="cp1250") == ["Łąka", "B"]


def test_a_keyword_without_its_table_is_refused():
    with pytest.raises(hitset.InputError, match="table_unit= needs table="):
        picks(radius="1km", table_unit="s")


@pytest.mark.parametrize("source", ["sites.gpkg", "sites.shp"])
def test_gdal_and_openpyxl_open_what_is_written(source):
    sites = SITES.assign(rent=[1.5, 2], note=["=1+1", "Plzeň"], staffed=[True, False])
    sites = gpd.GeoDataFrame(
        sites.drop(columns=["lon", "lat"]), geometry=gpd.points_from_xy(sites.lon, sites.lat), crs=4326
    ).to_crs(25832)
    sites.to_file(source)
    best = hitset.optimum(source, TOWNS, radius="1km")
    best.open_sites("open.gpkg")
    best.open_sites("open.xlsx")

    layer = gpd.read_file("open.gpkg")
    assert layer.crs == sites.crs and layer.geometry.geom_equals_exact(sites.geometry, 0).all()
    assert (layer.id.tolist(), layer.rent.tolist()) == (["A", "007"], [1.5, 2])
    assert layer.staffed.dtype == bool and layer.beds.isna().tolist() == [False, True]

    headers, *rows = openpyxl.load_workbook("open.xlsx").active.iter_rows()
    first, second = (
        {header.value: cell for header, cell in zip(headers, row, strict=True)} for row in rows
    )
    assert [second[name].value for name in ("id", "beds", "rent", "staffed")] == ["007", None, 2, False]
    assert (first["note"].value, first["note"].data_type) == ("=1+1", "s")

    with pytest.raises(hitset.InputError, match=r"not written as \.shp"):
        best.open_sites("open.shp")


def test_written_areas_are_valid():
    loop = shapely.Polygon([(9, 49), (12, 49), (12, 52), (8.99, 52), (9.02, 52.02), (9, 51.9)])
    areas = [shapely.box(9.5, 49.5, 10.5, 50.5), shapely.box(10, 50, 13, 50.2), loop]
    assert not loop.is_valid
    with pytest.warns(hitset.HitsetWarning):
        best = hitset.optimum(gpd.GeoDataFrame({"id": ["A"] * 3}, geometry=areas, crs=4326), TOWNS)
    for name in ("open.gpkg", "open.geojson"):
        best.open_sites(name)
        (shape,) = gpd.read_file(name).geometry
        assert shape.is_valid and shape.area == pytest.approx(
            shapely.union_all(shapely.make_valid(areas)).area
        )


def test_a_pace_file_is_a_whole_problem(tmp_path):
    path = tmp_path / "sets.hgr"
    path.write_text("p hs 6 4\n1 2\n2 3\n4 5\n5 6\n")
    assert hitset.optimum(path).summary()["sites"] == ["2", "5"]
