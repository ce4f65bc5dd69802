"""Causes, break-even prices and levers against fresh solves."""

import json
from contextlib import closing
from dataclasses import replace

import pytest
from pytest import approx

from engine.analysis.pool import ProcessPool
from engine.analysis.study import Work
from engine.analysis.why.break_evens import BreakEven, usual_sites
from engine.analysis.why.explain import Answers, Explain
from engine.analysis.why.shortfalls import total
from engine.report.studies import choices, reasons
from engine.scenario import from_data, load, set_values
from engine.scenario.editing.patches import patched
from engine.scenario.editing.paths import path_to
from engine.solve import Options
from engine.workspace.stored import stored_plan
from tests import office
from tests.generator import random_data, random_forest
from tests.support import CARGOES, ONE_MILL, PLAIN_DISTRICT, best, forestplan, tiny, tiny_data, write

LOST, LEASES, LEVERS = (Explain(questions=(question,)) for question in ("shortfalls", "leases", "levers"))
CHIPS = {
    "machines": {"C": {"kind": "chipper"}},
    "customers": {"Power": {"product": "chips"}},
    "demand": {"Power": {"quantity": 20}},
}
THAW = {
    "periods": ["May", "June"],
    "demand": [{"customer": "Town", "period": period, "quantity": 100} for period in ("May", "June")],
    "availability": [{"item": "A", "period": "June", "share": 0}],
}
SORTED = {
    "assortments": [{"id": "pulpwood"}],
    "yields": [{"site": "A", "assortment": name, "share": 0.5} for name in ("logs", "pulpwood")],
}
SEEDED = [(random_data, 8), (random_data, 7), (random_forest, 10), (random_forest, 15)]


@pytest.mark.parametrize(
    ("changes", "product", "paths"),
    [
        (CHIPS | {"sites": {"A": {"volume": 100}}}, "chips", ["sites.waste_ratio"]),
        (THAW, "lumber", ["plants.storage", "availability.share"]),
        ({"sites": {"A": {"volume": 60}}}, "lumber", ["sites.volume"]),
        ({"plants": {"Mill": {"capacity": 60}}}, "lumber", ["plants.capacity"]),
        ({"machines": {"H": {"regular_hours": 60}}}, "lumber", ["machines.owned"]),
        ({"machines": {"H": {"co2_per_hour": 1}}, "budgets": {"co2": 60}}, "lumber", ["budgets.co2"]),
        ({"trucks": {"logs": {"owned": 6}}}, "lumber", ["trucks.owned[logs]"]),
        ({"trucks": [{"cargo": cargo} for cargo in CARGOES[1:]]}, "lumber", ["trucks.cargo"]),
        ({"lanes": [{"origin": "A", "destination": "Mill", "closed": True}]}, "lumber", ["lanes.closed"]),
        ({"customers": {"Town": {"lat": None, "lon": None}}}, "lumber", ["lanes.km"]),
        ({"plants": {"Mill": {"energy_per_unit": 1}}}, "lumber", ["plants.energy_per_unit"]),
        ({"machines": {"H": {"min_hours": 500}}}, "lumber", ["machines.min_hours"]),
        (SORTED, "lumber", ["settings.discard_cost"]),
        (
            {"sites": {"B": {"volume": 30}}, "placements": [{"machine": "H", "site": "B", "period": "May"}]},
            "lumber",
            ["machines.owned", "placements.site", "sites.volume[B]"],
        ),
    ],
)
def test_lost_demand_is_put_down_to_what_holds_it_back(study, changes, product, paths):
    (shortfall,) = study(LOST, tiny(**changes)).shortfalls
    assert (shortfall.product, sorted(cause.path for cause in shortfall.causes)) == (product, sorted(paths))


def test_a_side_effect_is_not_named_beside_a_cure_for_the_whole_loss(study):
    """June's rent pays once the mill can saw all 100 m³. A second owned harvester brings only 70."""
    scenario = tiny(
        periods=["May", "June"],
        demand=[
            {"customer": "Town", "period": "May", "quantity": 70},
            {"customer": "Town", "period": "June", "quantity": 100},
        ],
        machines={"H": {"regular_hours": 50, "rentable": 1, "rent": 250}},
        plants={"Mill": {"capacity": 70, "storage": 20, "opening_stock": 20}},
    )
    (shortfall,) = study(LOST, scenario).shortfalls
    assert [(cause.path, cause.rise) for cause in shortfall.causes] == [
        ("plants.capacity", approx(50)),
        ("products.price[lumber]", approx(20)),
    ]


def test_a_slight_loss_gets_no_causes(study):
    scenario = tiny(sites={"A": {"volume": 99.6}})
    assert list(reasons.shortfall_lines(study(LOST, scenario).shortfalls, scenario)) == [
        "Lumber: 0.4 m³ lost, under 1% of demand. That is too little to look for a cause."
    ]


def test_asking_again_never_widens_a_range_or_loses_an_answer():
    def lease(site, *ends, **more):
        return BreakEven(
            site=site, leased=True, price=10, verdict="flips" if ends else "unknown", break_even=ends or None, **more
        )

    narrow = Answers(leases=(lease("A", 40, 42), lease("B", 5, 20, is_settled=False), lease("C", 1, 2)))
    wide = Answers(leases=(lease("A", 30, 50, is_settled=False), lease("B", 10, 30, is_settled=False), lease("C")))
    assert [(each.break_even, each.is_settled) for each in narrow.with_later(wide).leases] == [
        ((40, 42), True),
        ((10, 20), False),
        ((1, 2), True),
    ]


def test_a_ratio_of_0_is_not_said_to_be_doubled(study):
    (cause,) = study(LOST, tiny(**CHIPS)).shortfalls[0].causes
    assert (cause.limit, cause.change) == ("The cut leaves no waste to chip", "a waste ratio of 0.3")


def test_limits_that_stand_one_behind_another_are_named_together(study):
    scenario = tiny(sites={"A": {"volume": 60}}, plants={"Mill": {"capacity": 60}})
    (cause,) = study(LOST, scenario).shortfalls[0].causes
    assert cause.limit == "There is too little wood on A; and the capacity of Mill is too small"
    assert (cause.path, cause.together_with, cause.rise) == ("sites.volume", ("plants.capacity",), approx(40))


def test_demand_that_may_not_arise_is_named_by_its_product(study):
    scenario = tiny(demand={"Town": {"quantity": [50, 50, 50, 100]}}, machines={"H": {"regular_cost": 2}})
    salvage, price = study(LOST, scenario).shortfalls[0].causes
    assert salvage.limit == "Some demand for lumber may not arise, and then fetches 0% of the price"
    assert "at USD 1.50, allowing for unsure demand, and costs USD 2.00" in reasons.limit(price, "lumber", scenario)


def test_an_empty_plan_says_that_the_product_does_not_pay():
    arguments = "solve", ONE_MILL, "--set", "products.price[lumber]=50", "--gap", 0
    assert "It does not pay: a further m³ sells at USD 50 and costs USD 60 to deliver." in forestplan(*arguments).stdout


@pytest.mark.parametrize(("draw", "seed"), [*SEEDED[:-1], pytest.param(*SEEDED[-1], marks=pytest.mark.slow)])
def test_every_named_remedy_raises_deliveries(study, draw, seed):
    scenario = from_data(draw(seed))
    found, before = study(LOST, scenario), best(scenario)
    causes = [(shortfall.product, cause) for shortfall in found.shortfalls for cause in shortfall.causes]
    assert 0 < max(len(shortfall.causes) for shortfall in found.shortfalls) <= 4
    for product, cause in causes:
        after = best(patched(scenario, cause.patches))
        assert total(after, product, "shipped") > total(before, product, "shipped") + 1e-3, cause.path


@pytest.mark.parametrize(("draw", "seed"), SEEDED)
def test_a_lease_flips_at_its_break_even_price(study, draw, seed):
    scenario = set_values(from_data(draw(seed) | {"placements": []}), {"sites.lease[Site 0]": "auto"})
    leases = study(LEASES, scenario).leases
    assert any(lease.break_even for lease in leases)
    for lease in leases:

        def is_leased(price, site=lease.name):
            return site in best(set_values(scenario, {path_to("sites", "lease_cost", site): max(price, 0)})).leases

        if lease.break_even:
            low, high = lease.break_even
            assert (high - low < 0.01, is_leased(low - 0.5), is_leased(high + 0.5)) == (True, True, False)
        else:
            assert is_leased(0.5) == is_leased(1e6) == lease.is_chosen


def test_a_lease_says_what_the_plan_would_do_instead_or_why_no_price_flips_it(study):
    sites = {"A": {"lease_cost": 10}, "B": {"lease_cost": 40}, "C": {"volume": 0, "lease_cost": 1}}
    scenario, same = tiny(sites=sites | {"D": {"lease": "never"}}), "and deliver about the same."
    assert [choices.in_full(lease, scenario) for lease in study(LEASES, scenario).leases] == [
        f"A is worth leasing up to USD 40, and costs 10. Without it, the plan would lease B, {same}",
        f"B would be worth leasing below USD 10, and costs 40. With it, the plan would drop A, {same}",
        "C would add nothing, even if its lease were free.",
        "D is ruled out by its own lease rule, so no price changes that.",
    ]
    (needed,) = study(LEASES, tiny(budgets={"lost_demand": 0})).leases
    assert (needed.verdict, needed.break_even) == ("needed", None)


def test_a_later_question_starts_from_the_closer_solve_of_an_earlier_one(study):
    scenario = tiny(sites={"A": {"lease_cost": 10}, "B": {"lease_cost": 40}})
    loose = replace(best(set_values(scenario, {"sites.lease[A]": "never"})), scenario=scenario, bound=1000)
    first = study(LEVERS, scenario, 0.05, loose)
    later = study(Explain(questions=("leases",), closer_data=first.closer_data), scenario, 0.05, loose)
    assert (later.closer_data, later.closer.leases, later.base.leases) == (first.closer_data, ("A",), ("B",))
    assert "a closer solve makes the other" in choices.in_full(later.leases[0], scenario)


def test_of_forty_stands_twelve_are_asked_about_half_of_them_leased():
    plan = stored_plan(load(PLAIN_DISTRICT), PLAIN_DISTRICT)
    assert [site in plan.leases for site in usual_sites(plan)] == [True, False] * 6


@pytest.mark.parametrize(("draw", "seed"), SEEDED[::2])
def test_each_lever_is_worth_what_a_fresh_solve_gains(study, draw, seed):
    scenario = from_data(draw(seed) | {"budgets": {"co2": 900}})
    levers, before = study(LEVERS, scenario).levers, best(scenario).objectives.score
    assert levers[0].worth[0] > 1
    assert [lever.worth[0] for lever in levers] == approx(sorted((lever.worth[0] for lever in levers), reverse=True))
    for lever in levers:
        (value,) = lever.patches[0].values.values()
        gain = best(set_values(scenario, {lever.path: value})).objectives.score - before
        assert lever.worth == approx((gain, gain), abs=0.01)


def test_the_command_answers_in_json_a_workbook_and_a_deck(tmp_path):
    data = tiny_data(sites={"A": {"lease_cost": 10}, "=B": {"lease_cost": 40}}, plants={"Mill": {"capacity": 60}})
    path, book, deck = write(tmp_path, data), tmp_path / "why.xlsx", tmp_path / "why.pptx"
    found = json.loads(
        forestplan("explain", path, "--site", "=B", "--gap", 0, "--json", "--excel", book, "--slides", deck).stdout
    )
    (shortfall,), (lease,) = found["shortfalls"], found["leases"]
    assert (shortfall["lost"], shortfall["causes"][0]["path"]) == (approx(40), "plants.capacity")
    assert (lease["site"], lease["leased"], lease["break_even"]) == ("=B", False, approx([10, 10]))
    assert [sum(line["profit"] for line in lines) for lines in found["margins"].values()] == approx([590] * 4)
    assert [found["levers"][0][key] for key in ("path", "step", "worth")] == [
        "plants.capacity[Mill]", 5, approx([50, 50])
    ]  # fmt: skip
    sheets = office.sheets(book.read_bytes())
    assert {"Why demand is lost", "Break-even leases", "Worth of one more", "Profit by site"} <= set(sheets)
    assert any("=B would be worth leasing below USD 10" in slide.text for slide in office.slides(deck.read_bytes()))
    refused = forestplan("explain", path, "--site", "B")
    assert (refused.returncode, 'Did you mean "=B"?' in refused.stderr) == (2, True)


def test_progress_counts_the_tries_and_is_full_only_at_the_end():
    with closing(ProcessPool(1)) as pool:
        results = list(LOST.run(Work(tiny(sites={"A": {"volume": 60}}), Options(gap=0), pool)))
    *working, last = [result.done for result in results]
    assert (max(working), len(set(working))) == (last - 1, last)
    assert last == results[-1].total > 2
