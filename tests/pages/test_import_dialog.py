"""The dialog that imports a table, with layers and the trade's units."""

import csv
import os
from pathlib import Path

import pytest
from pytest import approx
from streamlit.testing.v1 import AppTest

from engine.scenario import from_data, load
from engine.scenario.lanes import great_circle
from engine.scenario.sheets import to_sheets
from engine.solve import Options, solve
from engine.workspace.imported import doubts
from pages.frame.draw import markdown_safe
from tests.layers import files, zipped
from tests.support import ROOT, newest

IMPORTS = ROOT / "tests" / "data" / "imports"
LAYERS = Path(os.environ.get("FORESTPLAN_LAYERS") or ROOT.parent / "shared" / "public" / "layers")
needs_public = pytest.mark.skipif(not LAYERS.is_dir(), reason="The public layers are not here.")
SCRIPT = """
import streamlit as st
from pages.frame import shell
from pages.views import table_import
shell.run()
if table := st.session_state.get("importing"):
    table_import.dialog(st.session_state["session"], table)
"""


class Dialog:
    def __init__(self, workspace, table, name, content, into=IMPORTS / "base-lanes.yaml"):
        self.workspace = workspace
        self.id = workspace.scenarios.create(to_sheets(load(into).to_data()), "Forest", "Made")
        self.app = AppTest.from_string(SCRIPT, default_timeout=120)
        self.app.query_params["scenario"] = self.id
        self.app.session_state["importing"] = table
        self.app.run().file_uploader[0].set_value((name, content, "")).run()

    def input(self, label):
        assert not self.app.exception
        kinds = ("selectbox", "text_input", "checkbox", "multiselect", "button", "file_uploader")
        inputs = {own.label: own for kind in kinds for own in getattr(self.app, kind)}
        return inputs.get(label) or inputs[markdown_safe(label)]

    def answer(self, answers):
        for label, value in answers.items():
            self.input(label).set_value(value).run()

    @property
    def says(self):
        assert not self.app.exception
        return " ".join(element.proto.body for element in self.app.get("html"))

    def imported(self, button="Import these rows"):
        self.input(button).click().run()
        return newest(self.workspace, self.id).scenario


def test_a_bare_layer_is_asked_for_its_system_names_and_volume(empty_workspace):
    dialog = Dialog(empty_workspace, "sites", "s.zip", zipped(files("s.shp", columns={"year": [1, 2]}), ".prj"))
    assert "Say which coordinate system" in dialog.says
    dialog.answer({"Coordinate system": "3067"})
    assert "tick Number the sites" in dialog.says
    dialog.answer({"Number the sites": True, "One value for all rows": ["volume"], "Volume for all": "100"})
    dialog.answer({"Volume in": "m³/ha"})
    assert "100 becomes 237.3" in dialog.says
    scenario = dialog.imported()
    assert [(s.id, s.lat, round(s.volume)) for s in scenario.sites[2:]] == [("S1", 61.5, 237), ("S2", 61.52, 237)]
    assert list(scenario.shapes.sites) == ["S1", "S2"]


def test_a_factor_is_asked_for_and_remembered_and_a_conversion_can_be_undone(empty_workspace):
    dialog = Dialog(empty_workspace, "sites", "s.csv", b"id,volume (tonnes)\nA,100")
    assert dialog.input("Import these rows").disabled
    dialog.answer({"m³ in one tonne": "1,2"})
    assert dialog.imported().sites[0].volume == 120
    again = Dialog(empty_workspace, "sites", "s.csv", b"id,volume (tonnes)\nA,50")
    assert "50 becomes 60" in again.says
    again.answer({"Volume in": "m³"})
    assert again.imported().sites[0].volume == 50


def test_a_button_closes_the_lanes_with_no_route(empty_workspace):
    dialog = Dialog(empty_workspace, "lanes", "km.csv", (IMPORTS / "zero-km-a.csv").read_bytes())
    assert "B to Sawmill, B to Pulp mill" in dialog.says
    lanes = dialog.imported("Import, and close 2 lanes with no route").lanes
    assert [(lane.origin, lane.km, lane.closed) for lane in lanes] == [("A", 60, False)] * 2 + [("B", None, True)] * 2
    assert doubts(newest(empty_workspace, dialog.id).sheets) == []


@needs_public
def test_a_real_shapefile_agrees_with_its_table_and_gives_a_plan(empty_workspace):
    layer = zipped({path.name: path.read_bytes() for path in (LAYERS / "bc-tsa24").iterdir()})
    table = LAYERS.parent / "forest" / "bc_tsa24_stands.csv"
    rows = list(csv.DictReader(table.read_text(encoding="utf-8").splitlines()))
    by_area = "stand,m3_per_ha\n" + "".join(f"{row['stand']},{row['m3_per_ha']}\n" for row in rows)
    dialog = Dialog(empty_workspace, "sites", "stands.zip", layer, IMPORTS / "base-lanes.yaml")
    dialog.answer({"Number the sites": True, "One value for all rows": ["sawlog"], "Share of sawlog for all": "1"})
    dialog.answer({"Or more fields from a second file, by name": ("volumes.csv", by_area.encode(), "")})
    dialog.answer({"stand": "id", "m3_per_ha": "volume"})
    scenario = dialog.imported()
    assert len(scenario.shapes.sites) == len(rows) == 190
    for site, row in zip(scenario.sites[2:], rows, strict=True):
        assert (site.id, site.area) == (row["stand"], approx(float(row["area_ha"]), abs=0.01))
        assert great_circle((site.lat, site.lon), (float(row["lat"]), float(row["lon"]))) < 0.2
        assert site.volume == approx(float(row["volume_m3"]), abs=1)
    data = scenario.to_data()
    data |= {table: data[table][2 + 2 * (table == "yields") :] for table in ("sites", "yields")} | {"site_rates": []}
    data["customers"] = [buyer | {"lat": 55, "lon": -124} for buyer in data["customers"]]
    plan = solve(from_data(data), Options(gap=0.2, seconds=60))
    assert plan.leases
    assert set(plan.leases) <= plan.scenario.shapes.sites.keys()


@needs_public
@pytest.mark.parametrize(
    ("path", "names", "count"),
    [
        ("canyon-creek/vri.gpkg", {"Number the sites": True}, 462),
        ("canyon-creek/cutblocks.gpkg", {"Number the sites": True}, 55),
        ("metsakeskus/SMK_source.gpkg", {"standid": "id"}, 9),
    ],
)
def test_a_real_geopackage_imports(empty_workspace, path, names, count):
    dialog = Dialog(empty_workspace, "sites", "layer.gpkg", (LAYERS / path).read_bytes())
    dialog.answer(names | {"One value for all rows": ["volume"], "Volume for all": "150", "Volume in": "m³/ha"})
    scenario = dialog.imported()
    assert len(scenario.shapes.sites) == len(scenario.sites[2:]) == count
    assert all(site.volume == approx(150 * site.area) and site.volume > 0 for site in scenario.sites[2:])
