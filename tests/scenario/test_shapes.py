"""Polygons and road lines, kept with a scenario."""

import numpy as np
import pytest
import shapely

from engine.scenario import ScenarioError, from_data, limits, load, save
from engine.scenario.editing.edits import edit_rows
from engine.scenario.files.layers.simplify import road_shape, site_shapes
from engine.scenario.files.opening import open_bytes, workbook_bytes, yaml_bytes
from engine.scenario.shapes import Shapes, encoded
from engine.scenario.sheets import shapes_of, to_sheets
from tests.support import STARTER, with_polygons


def test_a_line_is_encoded_as_routers_do():
    line = [(-120.2, 38.5), (-120.95, 40.7), (-126.453, 43.252)]
    assert encoded(line) == "_p~iF~ps|U_ulLnnqC_mqNvxq`@"
    assert Shapes(roads=encoded(line)).road_lines() == [line]


def test_a_stand_keeps_its_parts_and_holes_and_a_point_has_no_shape():
    holed = shapely.box(24, 61, 24.01, 61.01) - shapely.box(24.002, 61.002, 24.004, 61.004)
    stand = shapely.MultiPolygon([holed, shapely.box(24.02, 61, 24.03, 61.01)])
    shapes = Shapes(sites=site_shapes({"A": stand, "B": shapely.Point(24, 61), "C": None}))
    assert list(shapes.sites) == ["A"]
    assert shapely.geometry.shape({"type": "MultiPolygon", "coordinates": shapes.polygons("A")}).equals(stand)


def test_shapes_lose_detail_until_they_fit(monkeypatch):
    stands = {f"S{n}": shapely.Point(24 + n / 50, 61).buffer(0.005, 50) for n in range(20)}
    fine, coarse = site_shapes(stands), site_shapes(stands, 1500)
    assert sum(map(len, coarse.values())) <= 1500 < sum(map(len, fine.values()))
    assert coarse.keys() == stands.keys()
    monkeypatch.setattr(limits, "ROAD_SHAPES", 100)
    lines = [shapely.LineString([(24, 61 + n), (24 + n, 61 + n)]) for n in np.arange(1, 20) / 10]
    kept = Shapes(roads=road_shape(lines)).road_lines()
    assert (kept[0], 1 < len(kept) < 19) == ([(24, 62.9), (25.9, 62.9)], True)


@pytest.mark.parametrize("suffix", ["yaml", "xlsx"])
def test_shapes_survive_a_file_and_leave_the_version_alone(suffix, tmp_path, monkeypatch):
    plain = load(STARTER)
    zigzag = encoded((24 + n / 1000, 61 + n % 2 / 100) for n in range(9000))  # longer than a cell
    scenario = from_data((data := with_polygons(plain).to_data()) | {"shapes": data["shapes"] | {"roads": zigzag}})
    monkeypatch.setattr(limits, "FILE_BYTES", 30_000)
    save(scenario, path := tmp_path / f"drawn.{suffix}")
    assert load(path) == scenario != plain
    assert scenario.version == plain.version


def test_a_polygon_follows_its_site_through_a_rename_and_goes_with_it():
    scenario = with_polygons(load(STARTER))
    sheets = to_sheets(scenario.to_data())
    (key, row), (other, deleted), *_ = sheets["sites"].items()
    change = (sheets, "sites", {key: row, other: deleted}, {key: row | {"id": "New"}})
    shapes = shapes_of(edit_rows(*change, edit_rows(*change).held).sheets)
    assert shapes.polygons("New") == scenario.shapes.polygons(row["id"])
    assert not {row["id"], deleted["id"]} & shapes.sites.keys()


@pytest.mark.parametrize("write", [yaml_bytes, workbook_bytes])
def test_a_site_that_is_renamed_in_a_file_keeps_its_polygon(write, monkeypatch):
    scenario = with_polygons(load(STARTER))
    first, *others = scenario.shapes.sites.items()
    earlier = Shapes(sites={"Old name": first[1], "Deleted": encoded([(0, 0), (0, 1), (1, 1), (0, 0)]), **dict(others)})
    for module in ("sheets", "files.tabular.workbook_out"):
        monkeypatch.setattr(f"engine.scenario.{module}.shapes_of", lambda _: earlier)
    content = write(to_sheets(scenario.to_data()))
    monkeypatch.undo()
    opened = open_bytes(content)
    assert opened.scenario == scenario
    assert [str(warning)[-8:] for warning in opened.warnings] == ["Deleted."]


@pytest.mark.parametrize("shapes", [{"sites": {"A": "POLYGON ((0 0))"}}, {"roads": "_p~iF~ps|U_"}, {"lakes": ""}, [1]])
def test_damaged_shapes_are_an_error(shapes):
    with pytest.raises(ScenarioError, match=r"shapes: .* import their layers again"):
        from_data(load(STARTER).to_data() | {"shapes": shapes})
