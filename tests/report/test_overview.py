"""The key figures and the alerts of the first screen."""

from engine.report.plan import findings, frames, overview
from engine.report.style import words
from engine.scenario import load
from engine.workspace.stored import stored_plan
from tests.support import PLAIN_DISTRICT, STARTER, best, tiny


def troubled():
    """Mill needs 100 m³ in May and in June. A has 150, and its road is closed in May."""
    return tiny(
        periods=["May", "June"],
        settings={"overhead": 2000},
        sites={"A": {"volume": 150}},
        plants={"Mill": {"storage": 80, "opening_stock": 60}},
        demand=[
            {"customer": "Town", "period": period, "quantity": 100, "committed": 100, "penalty": 2}
            for period in ("May", "June")
        ],
        availability=[{"item": "A", "period": "May", "road_closed": True}],
        quotas=[
            {"id": "Felling", "measure": "cut", "least": 130, "penalty": 1},
            {"id": "Cap", "measure": "cut", "most": 120},
        ],
    )


def test_what_needs_attention_comes_gravest_first():
    assert overview.alerts(best(troubled())) == [
        ("loss", "The plan loses USD 2,490."),
        ("contract", "The contract with Town falls short by 40 m³, which costs USD 80. That is in May."),
        ("quota", "The plan misses Felling, which costs USD 10."),
        ("yard", "The yard of Mill is empty at the end of May. Roads are closed in May."),
    ]


def test_the_key_figures_count_contracts_and_quotas():
    assert [(f.label, f.shown, f.unit, f.note) for f in overview.figures(best(troubled()))] == [
        ("Cut", "120", "m³", "On 1 site"),
        ("Delivered cost", "0.00", "USD/m³", "Roundwood at a mill or buyer"),
        ("Contracts and quotas met", "1", "of 3", "0 of 1 contract, 1 of 2 quotas"),
        ("Closing stock", "20", "m³", "Roundwood, from 60 at the start"),
    ]


def test_the_starter_has_no_alert_and_no_word_of_contracts():
    plan = stored_plan(load(STARTER), STARTER)
    assert overview.alerts(plan) == []
    assert [figure.label for figure in overview.figures(plan)] == ["Cut", "Delivered cost", "Closing stock"]


def test_a_forest_has_stands():
    plan = stored_plan(load(PLAIN_DISTRICT), PLAIN_DISTRICT)
    assert words.headline(plan).startswith(f"Cut {sum(site.cut > 0 for site in plan.sites)} of 40 stands: profit")
    assert " of 40 stands leased" in findings.leases(plan)
    assert " crews at work" in findings.machines(plan)
    assert frames.table(plan, "sites").in_terms(plan.scenario).labels[0] == "Stand"
