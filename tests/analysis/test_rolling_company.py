"""Rolling forward a plan that has obligations, crews, roads and terminals."""

from dataclasses import replace

import pytest
from pytest import approx

from engine.analysis.rolling.changes import changes
from engine.analysis.rolling.forward import Copy, rolled
from engine.analysis.rolling.past import as_planned, during
from engine.analysis.sides import audited_under
from engine.cli.rolling import next_plan
from engine.report.studies import replanning
from engine.scenario import from_data, load, set_values
from engine.scenario.chain import chain_of
from engine.solve import Options, solve
from tests.support import OPERATIONS, SUMMER, THREE_STANDS, best, tiny

CASES = sorted(path for path in OPERATIONS.glob("*.yaml") if path.stem != "optima")


def after(plan, through, added=(), **cut):
    """The next scenario, where `cut` is what differed from the plan."""
    past = as_planned(plan, through)
    return rolled(plan.scenario, replace(past, cut=past.cut | cut), added)


def crew(scenario):
    return scenario.machines[0].start_site, [(row.site, row.period) for row in scenario.placements]


@pytest.fixture(scope="module")
def stands():
    """The crew cuts 180 of A's 250 m³ in May, at 10 m³ an hour. In June it finishes A and cuts 95 m³ of B."""
    may = {"machine": "Crew", "site": "A", "period": "May", "hours": 18}
    return best(from_data(load(THREE_STANDS).to_data() | {"placements": [may]}))


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_the_rest_of_a_plan_holds_after_each_roll(path):
    plan = solve(load(path), Options(gap=0.2, method="direct"))
    first, *later = plan.scenario.periods
    assert after(plan, plan.scenario.periods[-1], [Copy("Next", first)]).periods == ("Next",)
    rest = plan
    for through in plan.scenario.periods[: len(later)]:
        at_once, new = after(plan, through), after(rest, through)
        rest = replace(plan, scenario=new, **vars(audited_under(new, during(plan, new.periods))))
        assert audited_under(at_once, rest).objectives.score == approx(rest.objectives.score)


def test_a_crew_carries_on_in_its_half_cut_stand(stands):
    new = after(stands, "May")
    assert (crew(new), new.quotas[0].most, new.roads[0].cost) == (("A", [("A", "June")]), approx(165), 1000)
    found = changes(stands, best(new), "May")
    assert found.new.objectives.profit == approx(165 * 90 - (7 + 2 + 9.5) * 100 - 100 - 1000 - 500)
    assert replanning.reasons(found) == [
        "All went as planned.",
        "The old plan still fits, and the new one earns the same.",
    ]


@pytest.mark.parametrize(
    ("cut", "left", "start", "road"),
    [
        ({"A": 240}, [10, 100, 60], ("A", [("A", "June")]), 1000),
        ({"A": 241}, [0, 100, 60], ("A", []), 1000),
        ({"A": 250, "B": 30}, [0, 70, 60], ("B", [("B", "June")]), 0),
        ({"A": 0}, [250, 100, 60], (None, []), 1000),
    ],
    ids=["an hour left", "a remnant", "ahead of the plan", "never came"],
)
def test_the_actual_cut_moves_the_crew_the_quota_and_the_road(stands, cut, left, start, road):
    new = after(stands, "May", **cut)
    assert ([site.volume for site in new.sites], crew(new), new.roads[0].cost) == (left, start, road)
    assert (new.quotas[0].most, best(new).status) == (345 - sum(cut.values()), "optimal")


def test_what_follows_from_an_actual_cut_is_no_further_change(stands):
    assert replanning.reasons(changes(stands, best(after(stands, "May", A=100)), "May"))[:2] == [
        "A has 80 m³ more wood left than planned.",
        "The old plan no longer fits as it was: it leaves a stand half cut.",
    ]


def test_a_stand_stays_half_cut_through_a_period_in_which_the_crew_did_nothing(stands):
    june = best(after(stands, "May", [Copy("July", "June")]))
    assert crew(after(june, "June", A=0, B=0, C=0)) == ("A", [("A", "July")])


def test_a_stand_in_parts_gets_no_placement(stands):
    assert crew(after(best(set_values(stands.scenario, {"sites.in_parts": True})), "May")) == ("A", [])


def test_a_deadline_that_was_met_is_gone_and_one_that_was_missed_moves_on():
    closed = [{"item": "A", "period": "June", "share": 0}]
    placements = [{"machine": "H", "site": "A", "period": "May"}]
    site, frozen = {"A": {"volume": 100, "cut_by": "May"}}, {"frozen_through": "May"}
    plan = best(tiny(**SUMMER | {"sites": site}, availability=closed, placements=placements, settings=frozen))
    met, nearly, missed = (after(plan, "May", A=cut) for cut in (100, 99.5, 60))
    assert (met, met.sites[0].cut_by, met.settings.frozen_through) == (nearly, None, None)
    assert list(replanning.overdue(plan.scenario, missed)) == [
        "A was to be cut by May, and has 40 m³ left. It must now be cut by July."
    ]


def test_a_finished_site_loses_its_placements():
    plan = best(tiny(**SUMMER, placements=[{"machine": "H", "site": "A", "period": "July"}]))
    assert (len(after(plan, "May").placements), after(plan, "May", A=300).placements) == (1, ())


def test_each_kind_of_quota_keeps_its_meaning():
    delivered = {"measure": "delivered", "place": "Town", "cargo": "lumber"}
    quotas = [
        {"id": "Year", "measure": "cut", "least": 150, "most": 400},
        {"id": "From June", "measure": "cut", "first": "June", "most": 300},
        {"id": "Spring", "measure": "cut", "last": "June", "most": 200},
        {"id": "Even", "measure": "cut", "first": "May", "each_period": True, "most": 100},
        {"id": "Contract", **delivered, "first": "June", "least": 200},
        {"id": "Closing", "measure": "stock", "first": "July", "last": "July", "most": 5},
    ]
    plan = best(tiny(**SUMMER, quotas=quotas))
    past = as_planned(plan, "June")
    assert past.delivered == approx({"Contract": 100})
    past = replace(past, cut={"A": 180, "B": 0}, delivered={"Contract": 80})
    new = rolled(plan.scenario, past, [Copy("August", "July")])
    assert {q.id: (q.first, q.last, q.least, q.most) for q in new.quotas} == {
        "Year": (None, "July", 0, 220),
        "From June": (None, "July", None, approx(210)),
        "Even": (None, None, None, 100),
        "Contract": (None, "July", 120, None),
        "Closing": ("July", "July", None, 5),
    }
    assert replanning.preview(plan.scenario, new, past)[2:] == [
        "Left of Year: at least 0 and at most 220 m³.",
        "Left of From June: at most 210 m³.",
        "Left of Contract: at least 120 m³.",
        "Quotas that have ended: Spring.",
        "The new periods lie outside Year, From June and Contract: give them quotas of their own.",
    ]


def test_a_terminal_stays_open_with_its_stock_and_still_takes_all_wood():
    plan = best(set_values(load(OPERATIONS / "rule-terminal-storage.yaml"), {"terminals.open": "auto"}))
    new = after(plan, "May")
    stock = chain_of(new).stores["Yard"].opening
    assert (new.terminals[0].open, sum(stock.values())) == ("always", approx(60))
    assert stock.keys() == {"logs", "sawlog", "pulpwood", "residue", "chips"}


def test_a_volume_given_to_the_command_counts_as_a_cut(stands, tmp_path):
    new = next_plan(stands, "May", ["sites.volume[A]=5"], tmp_path / "next.yaml", Options(gap=0), 0).plan
    assert (new.status, crew(new.scenario), new.scenario.quotas[0].most) == ("optimal", ("A", []), 100)
