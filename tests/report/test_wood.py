"""What is said and drawn of a company's own chain agrees with the plan."""

from dataclasses import replace

import pytest
from pytest import approx

from engine.analysis.bottlenecks import Bottleneck, bottlenecks
from engine.analysis.comparison import compare
from engine.report import screen
from engine.report.plan import (
    contracts,
    findings,
    frames,
    gantt,
    production,
    sankey,
    schedule,
    scope,
    supply,
    wood,
)
from engine.report.studies import comparing, conflicts, exhibits
from engine.report.style import theme, words
from engine.scenario import load, set_values
from engine.workspace.stored import stored_plan
from tests.support import PLAIN_DISTRICT, STARTER, TWO_STANDS, best, tiny

DISTRICT = stored_plan(load(PLAIN_DISTRICT), PLAIN_DISTRICT)


@pytest.fixture(scope="module")
def two_stands():
    return best(load(TWO_STANDS))


@pytest.fixture(scope="module")
def two_units():
    """All 100 m³ of lumber at 10 are sold, and 20 of 50 t of pulp at 40."""
    return best(
        tiny(
            products={"pulp": {"price": 40, "unit": "t"}},
            plants={"Pulp mill": {"product": "pulp", "capacity": 20}},
            customers={"Paper": {"product": "pulp"}},
            demand={"Paper": {"quantity": 50}},
            trucks={"pulp": {"haulier": True}},
        )
    )


def by_row(table):
    return {row[0]: dict(zip(table.labels, row, strict=True)) for row in table.cells()}


@pytest.mark.parametrize(
    "change",
    [
        {"machines": {"H": {"moves": True}}},
        {"settings": {"discard_cost": 0}},
        {"site_rates": [{"site": "A", "factor": 2}]},
        {"products": {"logs": {}}},
        {"demand": {"Town": {"price": 12}}},
    ],
)
def test_anything_beyond_the_paper_is_a_chain_of_ones_own(change):
    assert scope.is_advanced(tiny(**change))


def test_the_papers_chain_has_no_column_that_it_cannot_use():
    plan = stored_plan(load(STARTER), STARTER)
    labels = " ".join(
        label for name in ("assignments", "trucks", "demand") for label in frames.table(plan, name).labels
    )
    assert not scope.is_advanced(plan.scenario)
    assert [word for word in ("moving", "Haulier", "Committed") if word in labels] == []


def test_cubic_metres_are_never_added_to_tonnes(two_units):
    assert words.headline(two_units).endswith("60% of demand met by value")  # 1,800 of 3,000
    assert findings.demand(two_units) == "The plan meets 60% of demand by value, and loses 30 t."
    assert findings.plants(two_units) == "Plants make 100 m³ and 20 t."
    assert findings.production(two_units, "pulp") == "pulp: 40% of demand is met. Plants make 20 t, 100% of capacity."
    demand = frames.table(two_units, "demand")
    assert [(row["Met"], row["Unit"]) for row in by_row(demand).values()] == [(approx(100), "m³"), (approx(20), "t")]
    assert demand.totals == ()
    assert "Met (t)" in frames.table(two_units, "demand", product="pulp").totals
    assert production.demand_by_product(two_units).table.column(1) == approx([100, 40])


def test_hauliers_carry_loads_and_have_no_fleet(two_units, two_stands):
    assert findings.trucks(two_units) == "24 loads in all, 2 of them by hauliers. No truck is hired."
    assert findings.trucks(two_stands) == "11 loads in all, and hauliers carry every one."
    pulp = by_row(frames.table(two_units, "trucks"))["pulp"]
    assert (pulp["Haulier"], pulp["Loads"], pulp["Owned"]) == ("Yes", 2, None)
    assert "pulp" not in supply.trucks(two_units, "May").table.column(0)
    assert by_row(supply.loads(two_units).table)["May"]["pulp (haulier)"] == 2


def test_a_suppliers_share_is_of_its_own_cargo():
    plan = best(
        tiny(
            sites={"A": {"volume": 20}},
            plants={"Mill": {"energy_per_unit": 1.7}},
            suppliers={"Fuel": {}, "Near": {"cargo": "logs", "capacity": 60}, "Far": {"cargo": "logs"}},
            supplier_tiers=[
                {"supplier": name, "min_quantity": 1, "price": price}
                for name, price in (("Fuel", 1), ("Near", 1), ("Far", 2))
            ],
        )
    )
    shares = {name: (round(row["Share (%)"]), row["Unit"]) for name, row in by_row(supply.shares(plan).table).items()}
    assert shares == {"Near": (75, "m³"), "Far": (25, "m³"), "Fuel": (100, "t")}
    assert [findings.supplier_lead(plan, cargo) for cargo in supply.bought(plan)] == [
        "Near supplies 75% of the 80 m³ of logs bought",
        "Fuel supplies 100% of the 10 t of pellets",
    ]
    assert supply.orders(plan, "logs").table.labels == ["Period", "Near", "Far"]


def test_suppliers_too_many_to_tell_apart_are_bundled():
    names = [f"S{number}" for number in range(10)]
    plan = best(
        tiny(
            plants={"Mill": {"energy_per_unit": 17}},
            suppliers={name: {"capacity": 10} for name in names},
            supplier_tiers=[{"supplier": name, "min_quantity": 1, "price": 1} for name in names],
        )
    )
    *named, rest = screen.bars(supply.orders(plan, "pellets")).data
    assert (len(named), rest.name, rest.y) == (6, "4 other suppliers", approx((40,)))


def test_the_sites_table_opens_on_the_leases():
    assert frames.table(DISTRICT, "sites").column(0)[: len(DISTRICT.leases)] == list(DISTRICT.leases)


def test_the_schedule_of_the_worked_example(two_stands):
    assert schedule.table(two_stands).shown() == [
        ["Crew", "May", "1", "A", "17.0", "2.0", "0.0", "150"],
        ["Crew", "May", "2", "B", "23.0", "2.0", "0.0", "168"],
    ]
    assert findings.machines(two_stands).endswith("Overtime is 0% of the hours, and 2 moves take 10%.")
    assert schedule.grid(two_stands).shown() == [["Crew", "A\nB", "40"]]
    assert schedule.finding(two_stands, "Crew", None) == "Crew works 2 stands: 40 hours for 318 m³."
    assert schedule.finding(two_stands, None, "B") == "B is worked by Crew in May: 23 hours for 168 m³."
    chart = gantt.by_stay(two_stands, *schedule.crews(two_stands))
    hours = [40 * at for bar in (*chart.bars, *chart.marks) for at in (bar.start, bar.end)]
    assert (chart.rows, hours) == (["1. A", "2. B"], approx([0, 17, 17, 40, 0, 2, 17, 19]))


def test_the_schedule_narrows_to_a_crew_or_a_site():
    table = schedule.table(DISTRICT, crew="North crew")
    assert sum(table.column(7)) == approx(sum(s.volume for s in DISTRICT.schedule if s.machine == "North crew"))
    places = [(DISTRICT.scenario.periods.index(period), order) for _, period, order, *_ in table.cells()]
    assert places == sorted(places)
    assert set(schedule.table(DISTRICT, site="Church Wood").column(3)) == {"Church Wood"}
    idle = next(site.site for site in DISTRICT.sites if not site.leased)
    assert schedule.finding(DISTRICT, None, idle) == f"No crew works on {idle}."


def test_many_sites_have_no_colours_of_their_own_but_the_one_looked_for():
    crews = schedule.crews(DISTRICT)
    plain, found = (gantt.by_crew(DISTRICT, crews, site) for site in (None, "Church Wood"))
    whole = {site.site for site in DISTRICT.sites if site.share_used >= 0.98}
    assert {bar.label for bar in plain.bars if bar.meaning == "Placed by hand"} == {"Church Wood"}
    assert {bar.label for bar in plain.bars if bar.meaning == "Cut in full"} == whole - {"Church Wood"}
    assert {bar.label for bar in found.bars if bar.colour == theme.ORANGE} == {"Church Wood"}


def test_the_wood_and_the_contract_of_the_worked_example(two_stands):
    assert wood.finding(two_stands) == "The plan cuts 318 m³. It sells 318 m³."
    assert wood.table(two_stands).shown() == [
        ["sawlog", "May", "174", "174", "0"],
        ["pulpwood", "May", "144", "144", "0"],
    ]
    assert contracts.finding(two_stands) == "The contract with Pulp mill falls short by 56 m³, which costs USD 280."
    assert contracts.overview(two_stands).table.shown() == [
        ["Pulp mill", "pulpwood", "200", "144", "56", "0", "1", "280"]
    ]
    assert sankey.table(two_stands).shown() == [
        ["2 stands", "sawlog", "sawlog", "174"],
        ["2 stands", "pulpwood", "pulpwood", "144"],
        ["sawlog", "Sawmill", "sawlog", "174"],
        ["pulpwood", "Pulp mill", "pulpwood", "144"],
    ]


def test_a_surplus_in_one_period_makes_up_for_no_shortfall_in_another():
    terms = {"customer": "Town", "quantity": 100, "committed": 60, "penalty": 2}
    plan = best(
        tiny(
            periods=["May", "June"],
            demand=[terms, terms | {"period": "June"}],
            availability=[{"item": "Mill", "period": "June", "share": 0.05}],
        )
    )
    (contract,) = contracts.contracts(plan)
    assert contracts.by_period(plan, contract).table.shown() == [["May", "60", "0", "40"], ["June", "50", "10", "0"]]
    assert (contract.short, contract.periods_short, contract.penalty) == approx((10, 1, 20))


def test_a_product_is_as_wide_as_its_wood_and_labelled_in_its_own_unit():
    plan = best(
        tiny(
            products={"lumber": {"unit": "packs"}},
            plants={"Mill": {"recovery": 0.5}},
            machines={"H": {"regular_cost": 1}},
        )
    )
    (drawn,) = sankey.figure(plan).data
    assert drawn.link.value == approx((200, 200, 200))
    assert drawn.node.label[-1] == "<b>Town</b><br>100 packs lumber"


def test_buyers_too_many_to_read_are_bundled():
    towns = {f"Town {number}": {} for number in range(11)}
    plan = best(tiny(customers=towns, demand={town: {"quantity": 10} for town in towns}))
    (drawn,) = sankey.figure(plan).data
    assert "<b>4 other buyers</b><br>40 m³" in drawn.node.label
    assert len(sankey.table(plan).frame) > len(drawn.link.value)


def test_a_bridge_has_the_lines_that_only_some_plans_have():
    base, dearer, taxed = (best(tiny(sites={"A": site})) for site in ({}, {"lease_cost": 50}, {"cut_cost": 2}))
    chart = exhibits.bridge({"Dearer": compare(base, dearer), "Taxed": compare(base, taxed)}, "USD")
    assert chart.table.shown() == [["Revenue", "0", "0"], ["Leases", "−50", "0"], ["Stumpage", "0", "−200"]]


def test_what_changes_is_in_each_products_unit(two_units):
    larger = best(set_values(two_units.scenario, {"plants.capacity[Pulp mill]": 30}))
    assert "pulp sales up 10 t" in comparing.largest_moves(compare(two_units, larger))


def test_long_lists_of_sites_are_counted():
    said = comparing.leases(replace(compare(DISTRICT, DISTRICT), leases_added=list(DISTRICT.leases)))
    assert said == f"Now leased: {', '.join(DISTRICT.leases[:5])} and {len(DISTRICT.leases) - 5} more."
    full = conflicts.capacities(bottlenecks(DISTRICT, only_short=False))
    assert full.startswith(f"the volume of {sum(site.share_used >= 0.98 for site in DISTRICT.sites)} sites; ")


def test_wood_and_roadside_room_can_be_used_in_full():
    full = [
        Bottleneck(what="wood", name="Owners", periods=tuple("abcd")),
        Bottleneck(what="roadside", name="A", periods=("May",)),
    ]
    assert conflicts.capacities(full) == "the wood of Owners in 4 periods; the roadside storage of A in May"


def test_residue_is_no_part_of_the_cut():
    plan = best(
        tiny(
            sites={"A": {"volume": 100, "residue_ratio": 0.2}},
            products={"residue": {}},
            customers={"Heating": {"product": "residue"}},
            demand={"Heating": {"quantity": 50}},
        )
    )
    assert (
        wood.finding(plan)
        == "The plan cuts 100 m³ and gathers 20 m³ of residue. It uses 100 m³ in its mills and sells 20 m³."
    )
