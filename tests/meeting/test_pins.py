"""Freezing, pinning and barring, and a manager's own schedule."""

import pytest

from engine.meeting import own_schedule, pins
from engine.plan.schedule import Schedule, Visit
from engine.scenario import ScenarioError, load, set_values
from engine.scenario.sheets import to_sheets
from tests.support import SUMMER, THREE_STANDS, best, tiny

BASE = tiny(**SUMMER | {"machines": {"H": {"regular_cost": 1}, "G": {"regular_cost": 2}}})
FIRST = Schedule.of(best(BASE))  # H is on A in all three months


def visits(scenario, site=None):
    return [" ".join(visit) for visit in Schedule.of(best(scenario)).visits if site in (None, visit.site)]


def test_frozen_periods_keep_their_visits_until_they_are_unfrozen():
    dear = set_values(BASE, {"machines.regular_cost[H]": 20})
    frozen = pins.freeze(dear, FIRST, "June")
    assert [visit for visit in visits(frozen) if "July" not in visit] == ["H A May", "H A June"]
    assert pins.freeze(frozen, FIRST, "May") == pins.freeze(dear, FIRST, "May")
    assert pins.unfreeze(frozen) == dear


def test_a_pinned_stand_is_worked_as_asked_though_it_does_not_pay():
    assert visits(pins.pin(BASE, "B", "G", ["June"]), "B") == ["G B June"]
    assert {visit[0] for visit in visits(pins.pin(BASE, "B", "G", []), "B")} == {"G"}
    assert visits(pins.pin(BASE, "B", None, ["July"]), "B") == ["H B July"]


def test_a_barred_stand_is_left_alone():
    assert visits(pins.bar(pins.pin(BASE, "A", "H", []), "A", None, []), "A") == []
    assert visits(pins.bar(BASE, "A", "H", [])) == ["H B May", "H B June", "H B July"]
    assert "H A June" not in visits(pins.bar(BASE, "A", None, ["June"]))


def test_a_second_pin_names_what_it_overrides():
    first = pins.pin(BASE, "B", "G", ["June"])
    second = pins.pin(first, "B", "H", ["May"])
    assert (list(pins.overridden(BASE, first, "B")), visits(second, "B")) == ([], ["H B May"])
    assert list(pins.overridden(first, second, "B")) == [
        "G is no longer placed on B in June.",
        "H could not work on B. It now can, at its usual rate.",
        "B was closed in May. It is now open.",
    ]


def own(text, scenario=BASE, **options):
    rows, _ = own_schedule.read(text.encode(), to_sheets(scenario.to_data()))
    return own_schedule.following(scenario, rows, **options)


@pytest.mark.parametrize(
    "text",
    [
        "Crew,Stand,Period,Hours\nG,B,May,\nH,A,June,100",
        "Crew, Stand, Period\nG, B, May\nH, A, June",
        "Month\tTeam\tStand\nMay\tG\tB\nJune\tH\tA\n",
        "machine;site;period\nG;B;May\nH;A;June",
        own_schedule.as_text([Visit("G", "B", "May")._asdict(), Visit("H", "A", "June")._asdict()]),
    ],
)
def test_an_own_schedule_is_scored_as_it_stands(text):
    assert best(own(text)).objectives.profit == pytest.approx(2000 - 200 - 100 - 80 - 50)


def test_the_periods_after_an_own_schedule_can_be_filled():
    assert visits(own("Crew,Stand,Period\nG,A,May", fills_the_rest=True)) == ["H A June", "H A July", "G A May"]


@pytest.mark.parametrize(
    ("rows", "scenario", "said"),
    [
        ("", BASE, "no rows"),
        ("H,Z,May", BASE, "H on Z in May, stand: Unknown"),
        ("H,A,May,5000", BASE, "H on A in May, hours:"),
        ("H,A,May,many", BASE, "many"),
        ("H,A,May", pins.bar(BASE, "A", "H", []), "H on A in May, stand: The machine's factor on this site is 0"),
        ("H,A,May\nG,B,May", pins.freeze(BASE, FIRST, "May"), "G on B in May: that period is frozen"),
        ("H,A,June", pins.freeze(BASE, FIRST, "May"), "The scenario places H on A in May"),
    ],
)
def test_a_row_that_cannot_hold_is_named(rows, scenario, said):
    with pytest.raises(ScenarioError) as refused:
        own(f"Crew,Stand,Period,Hours\n{rows}", scenario)
    assert said in " ".join(map(str, refused.value.problems))


def test_a_schedule_without_headings_is_told_which_to_add():
    with pytest.raises(ScenarioError, match="Crew, Stand, Period, Hours"):
        own("H,A,May\nH,A,June")


def test_visits_that_break_a_rule_together_are_named_with_it():
    plan = best(own("Crew,Stand,Period\nCrew,A,May\nCrew,B,June\nCrew,C,June", load(THREE_STANDS)))
    assert (plan.status, "Crew on A in May" in plan.message, "one go" in plan.message) == ("infeasible", True, True)
