"""`forestplan import`. The files in `imports/` have their right results in `imports/expected.tsv`."""

import csv
import json
import shlex

import openpyxl
import pytest
import shapely

from engine.cli import main
from engine.scenario import load, warnings_for
from tests.layers import STANDS, files, geojson, projected, write, zipped
from tests.support import ROOT, best, forestplan

IMPORTS = ROOT / "tests" / "data" / "imports"
BASE, SITES = IMPORTS / "base-lanes.yaml", IMPORTS / "base-sites.yaml"
EXPECTED = list(csv.DictReader((IMPORTS / "expected.tsv").read_text(encoding="utf-8").splitlines(), delimiter="\t"))


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    """In this process. Gives the exit status, the standard error, and the scenario that was written or None."""

    def command(table, file, *flags, into=BASE):
        if isinstance(file, str):
            (tmp_path / "table.csv").write_text(file.replace("|", "\n"), encoding="utf-8")
            file = tmp_path / "table.csv"
        out = tmp_path / "out.yaml"
        monkeypatch.setattr("sys.argv", ["forestplan", "import", *map(str, (into, table, file, out, *flags))])
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code, capsys.readouterr().err, load(out) if out.exists() else None

    return command


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_a_file_gives_its_right_result(run, case, request):
    if case["file"] == "wgs84-3d-a.geojson":
        request.applymarker(pytest.mark.xfail(reason="Its features have no names and no volumes.", strict=True))
    flags, (kind, expected) = shlex.split(case["flags"]), case["right"].split(":")
    status, printed, scenario = run(case["table"], IMPORTS / case["file"], *flags, into=IMPORTS / case["into"])
    assert (status, scenario is None) == ((2, True) if kind == "error" else (0, False))
    if kind == "score":
        assert best(scenario).objectives.score == pytest.approx(float(expected), abs=0.01)
    else:
        assert any(line.startswith(f"{kind}: ") and expected in line for line in printed.splitlines())


def test_a_first_stand_without_distances_is_named_and_the_rest_is_read(run):
    _, printed, scenario = run("lanes", IMPORTS / "empty-first-row-a.csv")
    assert '"A" has no figures' in printed
    assert [(lane.origin, lane.km) for lane in scenario.lanes] == [("B", 54), ("B", 69)]


@pytest.mark.parametrize(
    ("table", "file", "flags", "cause"),
    [
        ("site s2", "id|A", [], 'Did you mean "sites"?'),
        ("sites", IMPORTS / "absent.csv", [], "Cannot read"),
        ("sites", "", [], "This is empty"),
        ("sites", "Stand,volume|A,1", [], 'with --column "HEADING=id"'),
        ("sites", "id,Vol|A,1", ["--column", "Vol"], "as HEADING=FIELD"),
        ("sites", "id,Vol|A,1", ["--column", "Vol=volum"], 'Did you mean "volume"?'),
        ("sites", "id,Vol|A,1", ["--column", "Vil=volume"], 'no column "Vil". It has id, Vol.'),
        ("sites", "id,volume|A,1", ["--sheet", "x"], "It is no workbook"),
        ("sites", "id,volume|B,1|A,-5", [], "cell B3 (A), volume = -5"),
        ("sites", "id,lease_cost|C,5", [], "row 2 (C), volume"),
        ("sites", "id,volume|a,1|a,2", [], "cell A3"),
    ],
)
def test_bad_input_names_its_cause_and_writes_nothing(run, table, file, flags, cause):
    status, printed, scenario = run(table, file, *flags)
    assert (status, scenario) == (2, None)
    assert cause in printed


def test_a_file_of_headings_alone_is_warned_of(run):
    _, printed, scenario = run("sites", "id,volume")
    assert ("no rows below the headings" in printed, scenario) == (True, load(BASE))


def test_columns_are_named_skipped_and_cleared(run):
    flags = ["--column", "Bestånd=Name", "--column", "Total CCF=volume", "--column", "cut_cost=", "--clear-blanks"]
    _, printed, scenario = run("Sites", "Bestånd,Total CCF,lease_cost,cut_cost|A,50,,99", *flags)
    assert [(s.volume, s.lease_cost, s.cut_cost) for s in scenario.sites] == [(141.584233, 0, 10), (200, 500, 10)]
    assert "converted from CCF" in printed


def test_a_workbooks_sheet_is_chosen_or_named(run, tmp_path):
    book = openpyxl.Workbook()
    for sheet, volume in ((book.active, 1), (book.create_sheet("June"), 2)):
        sheet.append(["id", "volume"])
        sheet.append(["A", volume])
    book.save(path := tmp_path / "stands.xlsx")
    _, printed, scenario = run("sites", path)
    assert (scenario.sites[0].volume, 'so "Sheet" is read' in printed) == (1, True)
    assert run("sites", path, "--sheet", "June")[2].sites[0].volume == 2


def test_the_command_writes_a_workbook_and_spares_what_it_reads(tmp_path):
    out, file = tmp_path / "next.xlsx", IMPORTS / "same-stand-a.csv"
    result = forestplan("import", BASE, "sites", file, out)
    assert (result.returncode, result.stdout.splitlines()[0]) == (0, "sites: 0 added, 2 changed, 0 deleted")
    assert forestplan("import", out, "sites", IMPORTS / "blank-keeps-a.csv", out).returncode == 2
    assert [site.volume for site in load(out).sites] == [135, 185]


def saved(folder, content, name="layer"):
    (path := folder / name).write_bytes(content)
    return path


def test_a_layer_with_heights_gives_its_score_once_it_has_names_and_volumes(run, tmp_path):
    data = json.loads((IMPORTS / "wgs84-3d-a.geojson").read_bytes())
    assert "--number PREFIX" in run("sites", IMPORTS / "wgs84-3d-a.geojson", into=SITES)[1]
    for feature, name, volume in zip(data["features"], "AB", (150, 200), strict=True):
        feature["properties"] = {"id": name, "volume": volume}
    _, printed, scenario = run("sites", saved(tmp_path, json.dumps(data).encode()), into=SITES)
    assert (printed, best(scenario).objectives.score) == ("", pytest.approx(11584.00, abs=0.01))


def test_polygons_are_kept_and_give_the_area_for_a_volume_per_hectare(run, tmp_path):
    layer = zipped(
        files("s.shp", columns={"Id": [0, 0], "name": ["A", "B"], "VOL_HA": [100, 50], "unemployme": [0.1, 0]})
    )
    _, _, scenario = run("sites", saved(tmp_path, layer), "--column", "VOL_HA=volume", into=SITES)
    a = scenario.sites[0]
    assert (a.area, a.volume, a.unemployment) == (pytest.approx(2.373, abs=0.001), pytest.approx(100 * a.area), 0.1)
    assert shapely.Polygon(scenario.shapes.polygons("B")[0][0]).bounds == pytest.approx(STANDS[1].bounds)


@pytest.mark.parametrize(("area", "word"), [(23_730, "from m²"), (5.864, "from acres"), (2.3, ""), (237, "99.8 times")])
def test_the_polygons_tell_an_areas_unit(run, tmp_path, area, word):
    _, printed, scenario = run("sites", saved(tmp_path, geojson(STANDS[:1], {"id": ["A"], "AREA": [area]})))
    assert (word in printed, bool(printed)) == (True, bool(word))
    assert scenario.sites[0].area == pytest.approx(2.373 if "from" in word else area, abs=0.001)


def test_a_heading_that_a_shapefile_cut_short_is_taken_for_hectares_with_a_warning(run, tmp_path):
    layer = zipped(files("s.shp", columns={"id": ["A", "B"], "area": [2.4, 2.4], "volume_per": [100, 50]}))
    _, printed, scenario = run("sites", saved(tmp_path, layer))
    assert (scenario.sites[0].volume, "cut short" in printed) == (240, True)


def test_a_bare_layer_takes_a_system_numbers_and_one_value_for_all(run, tmp_path):
    path = saved(tmp_path, zipped(files("s.shp", columns={"year": [1, 2]}), ".prj"))
    assert "--crs EPSG:3067" in run("sites", path)[1]
    flags = ["--crs", "3067", "--number", "N", "--value", "volume=100", "--unit", "volume=m3/ha", "--value", "sawlog=1"]
    _, _, scenario = run("sites", path, *flags)
    assert [(s.id, s.lat, round(s.volume)) for s in scenario.sites[2:]] == [("N1", 61.5, 237), ("N2", 61.52, 237)]
    assert [(row.site, row.share) for row in scenario.yields[4:]] == [("N1", 1), ("N2", 1)]


def test_a_second_file_gives_what_the_layer_lacks_by_name(run, tmp_path):
    layer = saved(tmp_path, geojson(columns={"id": ["C", "D"], "cut_cost": [7, 8]}))
    second = saved(tmp_path, b"Stand;volume_per_ha;cut_cost;pulpwood\nc;100;1;1\nX;5;1;1", "more.csv")
    flags = ["--join", second, "--column", "Stand=id", "--value", "volume=9", "--value", "sawlog=1"]
    _, printed, scenario = run("sites", layer, *flags)
    assert [(s.id, round(s.volume), s.cut_cost) for s in scenario.sites[2:]] == [("C", 237, 7), ("D", 9, 8)]
    assert {(row.site, row.assortment) for row in scenario.yields[4:]} == {("C", "pulpwood"), ("D", "sawlog")}
    assert ("more.csv: It has no row for D." in printed, "left out: X." in printed) == (True, True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,volume\nA,1\nA,2", "several rows"),
        ("id,volume\nX,1", "None of its names"),
        ("id,volume\nA,-1", "more.csv, cell B2 (A), volume = -1"),
        ("Stand,volume\nA,1", "No column of the second file"),
    ],
)
def test_a_second_file_that_does_not_fit_says_why(run, tmp_path, text, cause):
    layer = saved(tmp_path, geojson(columns={"id": ["A", "B"]}))
    status, printed, _ = run("sites", layer, "--join", saved(tmp_path, text.encode(), "more.csv"))
    assert (status, cause in printed) == (2, True)


def test_each_kind_of_place_takes_its_own_layer(run, tmp_path):
    write(path := tmp_path / "forest.gpkg", layer="stands")
    write(path, [shapely.Point(24.4, 61.7)], {"name": ["Sawmill"]}, layer="mills")
    write(path, [shapely.Point(24.2, 61.6)], {"name": ["Crew"]}, layer="homes")
    _, printed, scenario = run("customers", path)
    assert (scenario.customers[0].lat, "--layer names another: stands, homes" in printed) == (61.7, True)
    assert run("machines", path, "--layer", "homes")[2].machines[0].lon == 24.2


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_wkt_column_gives_polygons_below_a_title_and_in_any_system(run, tmp_path, kind):
    ring = projected(STANDS[0].segmentize(3e-7 if kind == "csv" else 1e-4), 3067)
    rows = [["Stands"], ["name", "volume", "the_geom"], ["A", "1,5", ring.wkt], ["B", "2", "POLYGON EMPTY"]]
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path := tmp_path / "stands")
    if kind == "csv":
        path.write_text("\n".join(map(";".join, rows)))
    assert "--crs" in run("sites", path)[1]
    _, _, scenario = run("sites", path, "--crs", "EPSG:3067")
    a = scenario.sites[0]
    assert (a.lat, a.lon, a.volume, list(scenario.shapes.sites)) == (61.5, 24, 1.5, ["A"])


def test_a_geometry_that_was_cut_short_is_named(run):
    status, printed, _ = run("sites", 'id,WKT|A,"POINT (24 61)"|B,"POLYGON ((24 61, 24.1 61, 24.1"')
    assert (status, "row 3, geometry (B)" in printed, "cannot be read" in printed) == (2, True, True)


def test_a_damaged_first_geometry_is_not_taken_for_the_header(run):
    status, printed, _ = run("sites", 'id,volume,WKT|A,5,unknown|B,6,"POINT (24 61)"')
    assert (status, "row 2, geometry (A)" in printed) == (2, True)


def test_a_name_that_looks_like_a_geometry_stays_a_name(run):
    added = run("sites", "name,geometry,volume|Long Point (2),POINT Z (24 61 3),5")[2].sites[2]
    assert (added.id, added.lat) == ("Long Point (2)", 61)


def test_a_placemarks_own_id_is_its_name_where_it_has_no_other(run, tmp_path):
    kmz = zipped(files("doc.kml", system="EPSG:4326", driver="LIBKML"))
    assert [site.volume for site in run("sites", saved(tmp_path, kmz), into=SITES)[2].sites] == [150, 200]


def test_swapped_axes_are_blamed_on_the_layer_and_can_be_turned(run, tmp_path):
    _, printed, scenario = run("sites", IMPORTS / "axes-a.geojson", into=SITES)
    [line] = [line for line in printed.splitlines() if "swapped" in line]
    assert "its sites (A, B)" in line
    assert [warning.table for warning in warnings_for(scenario) if "swapped" in warning.advice] == ["sites"]
    _, printed, scenario = run("sites", IMPORTS / "axes-a.geojson", "--swap-axes", into=SITES)
    assert (printed, scenario.sites[0].lat) == ("", 61.5)
    mills = geojson([shapely.Point(61.8, 24.5), shapely.Point(61.2, 23.5)], {"id": ["Sawmill", "Pulp mill"]})
    [line] = [line for line in run("customers", saved(tmp_path, mills))[1].splitlines() if "swapped" in line]
    assert "its customers (Sawmill, Pulp mill)" in line


@pytest.mark.parametrize(
    "file", [IMPORTS / "no-route-a.csv", IMPORTS / "zero-km-a.csv", ",A,B|Sawmill,6,|Pulp mill,6,"]
)
def test_lanes_with_no_route_are_named_and_can_be_closed(run, file):
    _, printed, scenario = run("lanes", file)
    assert ("B to Sawmill, B to Pulp mill." in printed, any(lane.closed for lane in scenario.lanes)) == (True, False)
    _, printed, scenario = run("lanes", file, "--close-unrouted")
    assert "no route" not in printed
    assert [(lane.origin, lane.km) for lane in scenario.lanes if lane.closed] == [("B", None)] * 2


def test_a_lane_with_a_cost_or_that_is_closed_needs_no_distance(run):
    printed = run("lanes", "origin,destination,km,cost,closed|A,Sawmill,,5,|B,Sawmill,0,,yes")[1]
    assert "no route" not in printed


def test_tonnes_are_warned_of_until_a_factor_is_given(run):
    assert "--factor volume=NUMBER" in run("sites", "id,volume (t)|A,100")[1]
    assert run("sites", "id,volume (t)|A,100", "--factor", "volume=1,15")[2].sites[0].volume == 115


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--unit volume=furlongs", "is none of: m³, CCF"),
        ("--unit lease=CCF", "no distance, volume or area"),
        ("--factor volume=0", "--factor"),
        ("--value volum=1", 'Did you mean "volume"?'),
        ("--value volume=1", "also in"),
        ("--value cut_cost=much", "the value for all rows (A)"),
        ("--crs 3067", "no geometries"),
    ],
)
def test_a_bad_flag_names_its_cause(run, flags, cause):
    status, printed, _ = run("sites", "id,volume|A,1", *flags.split())
    assert (status, cause in printed) == (2, True)
