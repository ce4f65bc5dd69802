"""Freezing, pinning and scoring a schedule, in real Chromium."""

import re

from playwright.sync_api import expect

from engine.plan.schedule import Schedule
from engine.scenario.sheets import to_sheets
from tests.browser.dashboard import NEW
from tests.support import SUMMER, best, newest, tiny, wait_for

ODD = "<b>B</b> **$x$**"
SCENARIO = tiny(**SUMMER | {"sites": {"A": {"volume": 300, "lease_cost": 50}, ODD: {"lease_cost": 80}}})


def opened(server, stored, visit, page):
    stored.runs.keep(stored.scenarios.create(to_sheets(SCENARIO.to_data()), "Summer", "Made"), best(SCENARIO))
    return visit(f"{server.url}/{page}?scenario={NEW}")


def sites(stored):
    run = wait_for(lambda: not (run := stored.runs.of(NEW)[0]).pending and run)
    return [visit.site for visit in Schedule.of(stored.runs.plan(run)).visits]


def test_frozen_months_outlast_a_price_that_would_stop_all_work_and_a_stand_can_be_pinned(server, stored, visit):
    app = opened(server, stored, visit, "plan")
    app.view("Machine assignments")
    app.page.get_by_role("button", name="Freeze").click()
    with app.answered():
        app.choose("Freeze through", "June")
    with app.saving():
        app.page.get_by_role("button", name="Freeze the schedule").dblclick()
    app.page.keyboard.press("Escape")
    app.says("Frozen through June")
    expect(app.main).not_to_contain_text("out of date")

    app.go("Products")
    app.edit("products", 1, "price", "0.5")
    app.press("Solve")
    app.says("The schedule changes, first in July: 2 of 3 visits stay.")
    assert sites(stored) == ["A", "A"]

    app.view("Machine assignments")
    app.page.get_by_role("button", name="Pin or bar a stand").click()
    for label, choice in (("Stand", ODD), ("Its crew", "H")):
        with app.answered():
            app.choose(label, choice)
    app.press("Pin and solve")
    app.says("2 of 2 visits stay, and 1 is new.")
    assert (sites(stored), stored.scenarios.head(NEW).note) == (["A", "A", ODD], f"Pinned {ODD} to H")


def test_a_hand_made_schedule_is_imported_corrected_and_compared(server, stored, visit, tmp_path):
    app = opened(server, stored, visit, "own_plan")
    (file := tmp_path / "mine.csv").write_text(f"Crew;Stand;Month\nH;A;May\nH;{ODD};June\nH;Z;July\n")
    app.upload(file)
    app.says("H on Z in July, stand: Unknown")
    with app.answered():
        app.page.reload()
    text = app.page.get_by_role("textbox", name="Type it")
    expect(text).to_have_value(re.compile("H,Z,July"))
    text.fill(text.input_value().replace("H,Z,July", "H,A,July"))
    app.page.get_by_role("button", name="Score it and compare").dblclick()
    expect(app.headline).to_contain_text("USD 80")
    app.says("From one profit to the other")
    app.settle()
    assert (newest(stored, NEW).scenario.placements, max(stored.scenarios.entries())) == ((), NEW + 1)
