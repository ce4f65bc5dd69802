"""What-ifs by plain name."""

from contextlib import suppress

import pytest
from pytest import approx

from engine.report.style import words
from engine.scenario import ScenarioError, from_data, load
from engine.scenario.editing import figures
from engine.scenario.editing.differences import differences
from tests.generator import random_forest
from tests.support import STARTER, best, company_data, tiny, tiny_data

SALES = tiny(
    customers={"City": {}, "Port": {}},
    demand={"City": {"quantity": 10, "price": 20}, "Port": {"quantity": 1}},
)
HAULED = tiny(
    machines={"H": {"regular_hours": 60, "overtime_hours": 40, "regular_cost": 1, "overtime_cost": 2}},
    trucks={"logs": {"cost_per_km": 1}},
    lanes=[{"origin": "A", "destination": "Mill", "km": 10}, {"origin": "Mill", "destination": "Town", "cost": 20}],
)  # hours cost 140, logs 100 to haul and lumber 200


def named(scenario):
    found = figures.figures(scenario, {row.id: words.cargo(row.id) for row in scenario.products})
    assert len({figure.name for figure in found}) == len(found)
    return {figure.name: figure for figure in found}


@pytest.mark.parametrize(
    ("scenario", "name", "picks", "how", "size", "gain"),
    [
        (SALES, "Lumber price", {}, "share", 0.1, 121),
        (SALES, "Lumber price", {"customer": ["Town", "City"]}, "amount", -1, -110),
        (SALES, "All sales prices", {}, "value", 30, 30 * 111 - 1210),
        (SALES, "Demand", {"customer": ["City"], "period": []}, "share", -0.5, -100),
        (HAULED, "Haulage cost", {}, "share", 0.5, -150),
        (HAULED, "Haulage cost", {"cargo": ["lumber"]}, "share", 0.5, -100),
        (HAULED, "Machine hourly cost", {}, "amount", 1, -100),
        (tiny(machines={"H": {"co2_per_hour": 1}}), "CO₂ budget (ε₂)", {}, "value", 40, -600),
    ],
)
def test_a_figure_changes_in_the_rows_that_are_picked(scenario, name, picks, how, size, gain):
    changed = figures.change(scenario, named(scenario)[name], picks, how, size)
    assert best(changed).objectives.profit - best(scenario).objectives.profit == approx(gain)


def test_fuel_moves_its_share_of_hours_and_haulage_and_overtime_burns_no_more():
    dearer = figures.change_fuel(HAULED, 0.5, of_machines=0.4, of_haulage=0.2)
    assert best(HAULED).objectives.profit - best(dearer).objectives.profit == approx(100 * 0.2 + 300 * 0.1)


@pytest.mark.parametrize("scenario", [load(STARTER), from_data(random_forest(7))])
def test_a_figure_offered_changes_only_its_own_fields(scenario):
    moved = set()
    for figure in named(scenario).values():
        tables = {path.partition(".")[0] for path in figure.paths}
        for tag, names in {"": [], **figures.choices(scenario, figure)}.items():
            with suppress(ScenarioError):  # such as overtime that is now cheaper than a regular hour
                after = figures.change(scenario, figure, {tag: names[:1]}, "share", -0.01)
                changed = {table for table, rows in after if rows != getattr(scenario, table)}
                assert changed <= tables, figure.name
                moved |= {figure.name for _ in changed}
    assert {"Demand", "Haulage cost", "Lease cost", "Machine rate", "Optimism (λ)"} <= moved


def test_a_product_called_fuel_is_told_from_the_machines_fuel():
    data = tiny_data(
        products={"Fuel": {}}, plants={"Mill": {"product": "Fuel"}}, customers={"Town": {"product": "Fuel"}}
    )
    assert named(from_data(data))["Fuel price (product)"].product == "Fuel"


def test_choices_that_no_row_has_are_refused():
    starter = load(STARTER)
    with pytest.raises(ScenarioError, match="No row of Demand has all that is chosen"):
        figures.change(starter, named(starter)["Demand"], {"customer": ["Fuel depot"], "product": ["mdf"]}, "share", 1)


@pytest.mark.parametrize(
    ("name", "picks", "changed"),
    [
        ("Road cost", {"road": ["Spur"]}, [("Spur", "1100")]),
        ("Quota's upper limit", {"quota": ["Total"]}, [("Total", "379.5")]),
        ("Quota's lower limit", {}, [("Closing", "22")]),
        ("Site volume", {"road": ["Spur"]}, [("B", "110"), ("C", "66")]),
        ("Site volume", {"group": ["South"]}, [("A", "275")]),
        ("Terminal handling cost", {}, [("Yard", "2.2")]),
        ("Train payload", {}, [("Yard, Sawmill", "110")]),
        ("Stock value", {}, [("sawlog", "44")]),
        ("Overhead", {}, [("", "550")]),
    ],
)
def test_a_companys_figures_have_plain_names(name, picks, changed):
    company = from_data(company_data())
    after = figures.change(company, named(company)[name], picks, "share", 0.1)
    assert [(change.row, change.after) for change in differences(company, after)] == changed
