"""Why's answers about roads, terminals, plants, quotas and crews, on cases that can be worked out by hand."""

import json

import pytest
from pytest import approx

from engine.analysis.why.break_evens import flipped
from engine.analysis.why.explain import Answers, Explain
from engine.report.studies import choices, reasons
from tests import office
from tests.support import OPERATIONS, forestplan, tiny

LOST, LEASES, ASSETS, QUOTAS, LEVERS = (
    Explain(questions=(question,)) for question in ("shortfalls", "leases", "assets", "quotas", "levers")
)
THREE_STANDS = OPERATIONS / "three-stands.yaml"
CREW = {"moves": True, "regular_hours": 60}
NO_DIRECT_LANE = {"origin": "A", "destination": "Mill", "closed": True}
TRAIN = {"origin": "Yard", "destination": "Mill", "payload": 30, "cost": 1, "max_loads": 2}
TWO_MONTHS = {
    "periods": ["May", "June"],
    "demand": [{"customer": "Town", "period": period, "quantity": 100} for period in ("May", "June")],
}


def by_yard(*lanes, **fields):
    """All wood goes through the terminal Yard."""
    return {"terminals": [{"id": "Yard", "lat": 0, "lon": 0, **fields}], "lanes": [NO_DIRECT_LANE, *lanes]}


def behind_spur(cost, **site):
    return {"roads": [{"id": "Spur", "cost": cost}], "sites": {"A": {"road": "Spur", **site}}}


@pytest.mark.parametrize(
    ("changes", "path", "limit"),
    [
        (
            {"quotas": [{"id": "Cap", "measure": "cut", "most": 60}]},
            "quotas.most[Cap]",
            "The quota Cap allows too little",
        ),
        (
            {
                "quotas": [{"id": "Reserve", "measure": "stock", "least": 40}],
                "sites": {"A": {"volume": 100, "storage": 50}},
            },
            "quotas.least[Reserve]",
            "The quota Reserve asks too much",
        ),
        (by_yard(capacity=60), "terminals.capacity", "The capacity of Yard is too small"),
        (
            by_yard(storage=10) | TWO_MONTHS | {"availability": [{"item": "A", "period": "June", "share": 0}]},
            "terminals.storage",
            "There is too little room to store wood at Yard",
        ),
        (by_yard(TRAIN), "lanes.max_loads[Yard]", "Too few trains or ships may leave Yard"),
        (by_yard(open="never"), "terminals.open", "Opening Yard is ruled out"),
        (
            {"plants": {"Mill": {"open": "auto", "fixed_cost": 2000}}},
            "plants.fixed_cost",
            "It does not pay to open Mill",
        ),
        (behind_spur(2000), "roads.cost", "It does not pay to build Spur"),
        (
            behind_spur(0) | {"availability": [{"item": "Spur", "period": "May", "road_closed": True}]},
            "availability.road_closed",
            "The road Spur is closed in May",
        ),
        (
            {"machines": {"H": {"lat": 1, "lon": 0, "max_km": 5}}},
            "machines.max_km",
            "Some sites are too far from the home of H",
        ),
        ({"settings": {"frozen_through": "May"}}, "settings.frozen_through", "The crews' sites are frozen through May"),
        (
            TWO_MONTHS | {"sites": {"A": {"volume": 150, "cut_by": "May"}}, "settings": {"discard_cost": 0}},
            "sites.cut_by",
            "There is a deadline on A",
        ),
        (
            TWO_MONTHS
            | {
                "settings": {"one_go": True},
                "machines": {"H": {"moves": True}},
                "sites": {"B": {}},
                "availability": [
                    {"item": "A", "period": "June", "share": 0},
                    {"item": "B", "period": "May", "share": 0},
                ],
            },
            "sites.in_parts",
            "A stand must be finished in one go",
        ),
        (
            {"settings": {"one_go": True}, "machines": {"H": CREW | {"fixed_cost": 900}}, "sites": {"B": {}}},
            "machines.owned",
            "There are too few hours on H",
        ),
    ],
)
def test_lost_demand_is_put_down_to_a_limit_of_the_company(study, changes, path, limit):
    (shortfall,) = study(LOST, tiny(**changes)).shortfalls
    assert (path, limit) in [(cause.path, cause.limit) for cause in shortfall.causes]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        (behind_spur(300), "Spur is worth building up to USD 1,000, and costs 300. Without it, the plan would drop A,"),
        (
            behind_spur(1500),
            "Spur would be worth building below USD 1,000, and costs 1,500. With it, the plan would lease",
        ),
        (behind_spur(5000, volume=50, cut_by="May"), "Spur is needed: the plan builds it even at a prohibitive cost."),
        ({"terminals": [{"id": "Yard", "fixed_cost": 5}]}, "Yard adds nothing, and costs 5 a period."),
        ({"roads": [{"id": "Spur", "cost": 5}]}, "Spur would add nothing, even if it were free."),
        (
            by_yard(open="auto", fixed_cost=100, handling_cost=2) | TWO_MONTHS,
            "Yard is worth having open up to USD 800 a period, and costs 100.",
        ),
        (
            by_yard(open="never", fixed_cost=100),
            "deliver 100 m³ more lumber. The plan had no choice: it is set to be never open.",
        ),
        (
            {"plants": {"Mill": {"fixed_cost": 1200, "opening_stock": 10}}},
            "Mill would be worth having open below USD 1,000 a period, and costs 1,200.",
        ),
    ],
)
def test_a_road_or_place_has_a_break_even_price_and_a_plan_that_proves_it(study, changes, said):
    (found,) = study(ASSETS, scenario := tiny(**changes)).assets
    assert said in choices.in_full(found, scenario)
    if found.proof:
        assert found.proof.matches(found.proof.plan(flipped(scenario, found.name, is_chosen=found.is_chosen)))


def test_a_site_with_a_deadline_is_leased_at_any_price(study):
    (lease,) = study(LEASES, tiny(sites={"A": {"volume": 50, "cut_by": "May"}})).leases
    assert choices.headline(lease, "USD") == "A has a deadline to be cut by, so it is leased at any price"


def test_a_quota_costs_what_the_plan_gains_without_it(study):
    rows = [{"id": "Cap", "measure": "cut", "most": 60, "penalty": 4}, {"id": "Slack", "measure": "cut", "most": 500}]
    scenario = tiny(quotas=rows)
    assert [choices.quota_in_full(found, scenario) for found in study(QUOTAS, scenario).quotas] == [
        "Cap costs USD 160. Without it, the plan would keep its leases, and deliver about the same. "
        "That includes USD 160 in penalties.",
        "Slack costs nothing. No better plan is proven without it.",
    ]


def test_one_more_crew_train_or_step_of_a_terminal_has_its_worth(study):
    def said(**changes):
        return reasons.lever_words(study(LEVERS, tiny(**changes)).levers[0], "USD")

    assert said(settings={"one_go": True}, machines={"H": CREW | {"fixed_cost": 900}}, sites={"B": {}}) == (
        "One more H: USD 400. Its fixed cost of USD 900 over all periods comes off that."
    )
    assert said(**by_yard(TRAIN)) == "One more departure a period from Yard to Mill: USD 299."
    assert said(**by_yard(capacity=60)).startswith("5 m³ more capacity at Yard, each period: USD 50.")


def test_the_answers_in_an_older_workspace_are_read():
    lease = {"site": "A", "leased": True, "price": 1, "verdict": "flips", "break_even": [2, 3]}
    lever = {"path": "machines.owned[H]", "name": "H", "step": 1, "patch": ["machines", {"id": "H"}, {"owned": 2}]}
    found = Answers.model_validate({"leases": [lease], "levers": [lever]})
    assert (found.leases[0].name, found.leases[0].is_chosen, found.levers[0].patches[0].values) == (
        "A",
        True,
        {"owned": 2},
    )


def test_the_command_prices_the_road_and_the_quota_of_three_stands(tmp_path):
    """Without Spur, A's 250 m³ earn 18,700. Without the quota, the crew finishes B: 5 m³ more at 80."""
    book, deck = tmp_path / "why.xlsx", tmp_path / "why.pptx"
    asked = "--site", "A", "--asset", "Spur", "--gap", 0, "--json", "--excel", book, "--slides", deck
    found = json.loads(forestplan("explain", THREE_STANDS, *asked).stdout)
    (road,), (quota,) = found["assets"], found["quotas"]
    assert (road["id"], road["kind"], road["chosen"], road["break_even"]) == ("Spur", "road", True, approx([7300] * 2))
    assert (quota["quota"], quota["cost"]) == ("Allowable cut", approx([400] * 2))
    assert {"Break-even roads and places", "What quotas cost"} <= set(office.sheets(book.read_bytes()))
    assert any("Allowable cut costs USD 400" in slide.text for slide in office.slides(deck.read_bytes()))
    refused = forestplan("explain", THREE_STANDS, "--quota", "Allowable cat")
    assert (refused.returncode, "There is no quota" in refused.stderr) == (2, True)
