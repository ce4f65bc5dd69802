"""What the data pages fold away, and the units in their headings."""

import shutil

import pytest

from engine.report.sheet_units import of_columns
from engine.report.staircase import staircase
from engine.scenario import load
from engine.scenario.editing.edits import edit_rows
from engine.scenario.editing.template import forest_template, template
from engine.scenario.sheets import LISTS, RECORDS, flat_columns, keyed, to_sheets
from engine.workspace.content import Content
from engine.workspace.database import FILE_NAME
from engine.workspace.store import Workspace
from pages.frame import menu
from pages.views import folding
from tests.support import ROOT, STARTER, newest, tiny_data

PAPER = to_sheets(load(STARTER).to_data())


def unfolded(sheets):
    content = Content(sheets)
    return {sheet for sheet in RECORDS if folding.is_used(content, sheet)}


def units(sheets, table):
    return of_columns(sheets, table, flat_columns(table))


def test_only_what_is_used_is_unfolded():
    assert unfolded(PAPER) == unfolded(template()) == set()
    assert unfolded(forest_template()) >= {
        "sites",
        "yields",
        "roads",
        "machines",
        "terminals",
        "lanes",
        "quotas",
        "settings",
    }
    assert unfolded(forest_template()).isdisjoint(("site_rates", "placements", "plants", "suppliers"))
    assert unfolded(PAPER | {"assortments": keyed([{"id": "pulpwood"}])}) == {"assortments", "yields"}
    assert unfolded(to_sheets(tiny_data(machines={"H": {"moves": False}}))) == set()
    assert unfolded(PAPER | {"lanes": keyed([{"km": 5, "filled_km": 5}])}) == set()


@pytest.mark.parametrize(
    ("table", "changes"),
    [
        ("machines", {"H": {"move_cost": 5}}),
        ("sites", {"A": {"storage": "lots"}}),
        ("demand", {"Town": {"committed": 5}}),
        ("placements", [{"machine": "Nobody"}]),
    ],
)
def test_a_problem_is_never_folded_away(table, changes):
    content = Content(to_sheets(tiny_data(**{table: changes})))
    assert table in {problem.table for problem in (*content.errors, *content.warnings)}
    assert unfolded(content.sheets) == {table}


def test_every_sheet_has_a_page_and_all_that_is_folded_is_offered():
    assert sorted(sheet for _, sheets in menu.DATA.values() for sheet in sheets) == sorted(RECORDS)
    for sheet, record in RECORDS.items():
        is_whole = not record.ADVANCED and folding.columns(sheet, [folding.ranges(sheet)]) == flat_columns(sheet)
        assert bool(folding.more([sheet])) != is_whole


def test_the_papers_chain_keeps_its_declared_units():
    for table in LISTS:
        shown = folding.columns(table, ())
        assert of_columns(PAPER, table, shown) == {name: column.unit("EUR") for name, column in shown.items()}


def test_units_follow_products_and_bought_wood():
    sheets = to_sheets(
        tiny_data(
            products=[{"id": "lumber", "unit": r"\1 money"}, {"id": "byproduct"}],
            suppliers={"Owners": {"cargo": "logs"}},
            supplier_tiers=[{"supplier": "Owners", "min_quantity": 1, "price": 5}],
        )
    )
    plants = units(sheets, "plants")
    assert (plants["recovery"], plants["unit_cost"], plants["storage"]) == (r"\1 money per m³", r"USD/\1 money", "m³")
    assert (units(sheets, "demand")["committed"], units(sheets, "products")["price"]) == (r"\1 money or t", "USD/unit")
    assert units(sheets, "lanes")["cost"] == "USD per load (per m³ from a supplier)"
    chart = staircase(sheets, "supplier_tiers")
    assert (chart.layout.xaxis.title.text, chart.layout.yaxis.title.text) == ("Order (m³)", "Price (USD/m³)")
    assert chart.data[0].name == "Owners (logs, m³)"


def test_a_workspace_of_schema_1_takes_rows_in_the_tables_that_it_lacks(tmp_path):
    shutil.copy(ROOT / "tests" / "data" / "workspaces" / "schema-1.sqlite", tmp_path / FILE_NAME)
    workspace = Workspace(tmp_path)
    assert unfolded(newest(workspace, 1).sheets) == set()
    workspace.scenarios.change(1, lambda content: edit_rows(content.sheets, "assortments", {}, {"a": {"id": "fir"}}))
    assert [row.id for row in newest(workspace, 1).scenario.assortments] == ["fir"]


@pytest.mark.parametrize("corner", ["price_low", "price_likely_to", "price_high"])
def test_a_figure_under_any_one_corner_is_the_value(corner):
    sheets = to_sheets(tiny_data()) | {"products": keyed([{"id": "lumber", corner: 7}])}
    assert list(Content(sheets).scenario.products[0].price) == [7] * 4
