"""What a stress test holds of a company's plan, and the obligations that a drawn year can break."""

import pytest
from pytest import approx

from engine.analysis import draws
from engine.analysis.caution import Caution
from engine.report.studies import risks
from tests.support import tiny

ONE_PLAN = Caution(sweep=False, years=4)


def test_a_road_and_an_open_plant_are_paid_for_in_a_year_that_does_not_need_them(study):
    scenario = tiny(
        roads=[{"id": "Spur", "cost": 50}],
        sites={"A": {"road": "Spur"}},
        plants={"Mill": {"open": "auto", "fixed_cost": 600}},
        products={"lumber": {"salvage": 1}},
        demand={"Town": {"quantity": [10, 10, 10, 100]}},
        settings={"alpha": 1},
    )
    own, wanted = (
        study(ONE_PLAN, scenario).own,
        [year.demand[0].quantity.lowest for year in draws.years(scenario, 4, 1)],
    )
    assert min(wanted) < 65
    assert [own.years[year].profit for year in range(4)] == approx([10 * quantity - 650 for quantity in wanted])


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"quotas": [{"id": "Contract", "measure": "cut", "least": 90}]}, "Contract"),
        ({"sites": {"A": {"volume": 90, "cut_by": "May"}}}, "the deadline of A"),
    ],
)
def test_an_obligation_gives_no_more_than_it_must_and_is_named(study, changes, name):
    """The plan counts on 90 m³, which a slow year does not give."""
    machines = {"H": {"rate": [0.5, 1, 1, 1], "regular_hours": 100}}
    scenario = tiny(
        **changes, machines=machines, demand={"Town": {"quantity": 90}}, settings={"alpha": 0.5, "lambda": 0.5}
    )
    found, most = (
        study(ONE_PLAN, scenario),
        [100 * year.machines[0].rate.lowest for year in draws.years(scenario, 4, 1)],
    )
    assert [found.own.years[year].profit for year in range(4)] == approx([10 * min(cut, 90) for cut in most])
    assert found.own.missed == {year: (name,) for year, cut in enumerate(most) if cut < 90} != {}
    assert f"your plan misses an obligation: {name}." in risks.missed(found)


def test_a_crew_keeps_its_visits_in_a_year_too_slow_to_finish_a_stand(study):
    scenario = tiny(
        periods=["May", "June"],
        demand=[{"customer": "Town", "period": period, "quantity": 90} for period in ("May", "June")],
        sites={"A": {"volume": 90}, "B": {"volume": 90}},
        availability=[{"item": "A", "period": "June", "share": 0}, {"item": "B", "period": "May", "share": 0}],
        machines={"H": {"rate": [0.5, 1, 1, 1], "regular_hours": 100, "moves": True, "move_cost": 5}},
        settings={"one_go": True, "alpha": 0.5, "lambda": 0.5},
    )
    own, most = (
        study(ONE_PLAN, scenario).own,
        [100 * year.machines[0].rate.lowest for year in draws.years(scenario, 4, 1)],
    )
    assert [own.years[year].profit for year in range(4)] == approx([20 * min(cut, 90) - 10 for cut in most])
    assert set(own.missed.values()) == {("finishing A",)}


def test_a_crew_that_finishes_early_is_not_held_to_its_minimum_hours(study):
    crew = {"rate": [1, 1, 1, 2], "min_hours": 100, "moves": True}
    scenario = tiny(sites={"A": {"volume": 100}}, machines={"H": crew}, settings={"one_go": True})
    own = study(ONE_PLAN, scenario).own
    assert ([year.profit for year in own.years.values()], own.missed) == (approx([1000] * 4), {})
