"""`forestplan distances`."""

import json

import pytest
import shapely
from pytest import approx

from engine.cli import main
from engine.scenario import load, save, set_values
from tests import layers
from tests.distances.osrm import running_osrm
from tests.distances.support import BASE, ROADS, SOURCE, without_the_spur


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    """In this process. Gives the exit status, all that was printed, and the scenario that was written or None."""

    def command(*flags, source=SOURCE, out="out.yaml"):
        monkeypatch.setattr("sys.argv", ["forestplan", "distances", *map(str, (source, tmp_path / out, *flags))])
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code, "".join(capsys.readouterr()), load(tmp_path / out) if (tmp_path / out).exists() else None

    return command


def km(scenario):
    return [row.km for row in scenario.lanes]


def test_a_layer_fills_in_the_lanes_and_a_second_run_keeps_what_was_typed_since(run, tmp_path):
    status, printed, scenario = run("--roads", ROADS)
    assert (status, printed.splitlines()[0]) == (0, "Measured 4 lanes by road.")
    assert km(scenario) == approx([112.4, 59.9, 120.0, 67.4], rel=0.002)
    assert len(scenario.shapes.road_lines()) > 1
    save(set_values(scenario, {"lanes.km[B, Sawmill]": 99}), edited := tmp_path / "edited.xlsx")
    _, printed, again = run("--roads", ROADS, source=edited, out="again.xlsx")
    assert "Measured 3 lanes by road, of which 0 changed, and kept 1 typed distance." in printed
    assert km(again) == [*km(scenario)[:2], 99, km(scenario)[3]]


def test_a_place_that_is_cut_off_is_named_and_its_lanes_can_be_closed(run, tmp_path):
    (broken := tmp_path / "broken.geojson").write_bytes(without_the_spur())
    status, printed, scenario = run("--roads", broken)
    assert (status, [row.origin for row in scenario.lanes]) == (0, ["A", "A"])
    assert "warning: B is cut off: there is no route by road for 2 lanes. The plan uses a straight line" in printed
    _, printed, scenario = run("--roads", broken, "--close-unrouted")
    assert [row.origin for row in scenario.lanes if row.closed] == ["B", "B"]
    assert "straight line" not in printed


def test_a_shapefile_without_a_system_asks_for_one(run, tmp_path):
    layers.write(path := tmp_path / "roads.shp", shapely.get_parts(shapely.from_geojson(ROADS.read_bytes())), {})
    path.with_suffix(".prj").unlink()
    status, printed, scenario = run("--roads", path)
    assert (status, "--crs EPSG:3067" in printed, scenario) == (2, True, None)
    assert km(run("--roads", path, "--crs", "3067")[2]) == approx([112.4, 59.9, 120.0, 67.4], rel=0.01)


def test_a_router_is_asked_after_saying_that_coordinates_leave_and_its_fault_writes_nothing(run):
    with running_osrm() as osrm:
        osrm.canned = [(400, json.dumps({"code": "InvalidUrl"}))]
        assert run("--router", osrm.url)[::2] == (2, None)
        osrm.islands = (BASE.sites[1].lat,)
        status, printed, scenario = run("--router", osrm.url)
    assert f"leave this computer: they are sent to 127.0.0.1:{osrm.server_port}" in printed
    assert (status, "B is cut off" in printed) == (0, True)
    assert km(scenario)[0] == approx(osrm.metres((61.5, 24), (61.8, 24.5)) / 1000 + 0.2, abs=0.01)


@pytest.mark.parametrize(
    ("flags", "out", "said"),
    [
        ((), "out.yaml", "either --roads FILE or --router URL"),
        (("--roads", ROADS), "out.csv", "End the name in .yaml"),
        (("--roads", "absent.gpkg"), "out.yaml", "Cannot read absent.gpkg"),
        (("--roads", SOURCE), "out.yaml", "holds no layer"),
    ],
)
def test_a_slip_is_named_and_nothing_is_written(run, flags, out, said):
    status, printed, scenario = run(*flags, out=out)
    assert (status, said in printed, scenario) == (2, True, None)
