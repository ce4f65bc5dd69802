"""Presenting and downloading in real Chromium."""

import re

import pytest
from playwright.sync_api import expect
from pytest import approx

from engine.analysis.pareto import Pareto
from engine.scenario import load
from engine.scenario.sheets import to_sheets
from engine.workspace.store import Workspace
from tests import office
from tests.browser.dashboard import NEW
from tests.server import running_app
from tests.support import ONE_MILL, typed, wait_for


def profit_on_screen(app):
    app.settle()
    return float(app.page.locator(".fp-shown [data-objective=profit] b").inner_text().replace(",", ""))


def test_present_ask_about_co2_choose_download_both_and_import_the_workbook(mill, stored, tmp_path):
    run = stored.runs.submit(NEW, None, Pareto(against=("co2",), points=4))
    wait_for(lambda: not stored.runs.get(run).pending)
    base, green, *_ = stored.studies.result(stored.runs.get(run), Pareto).points
    stored.studies.name(stored.runs.get(run), green.number, "*Green* $1")
    app = mill("present")
    expect(app.headline).to_have_text("Plan 1: the baseline")
    expect(app.page.get_by_test_id("stSidebar")).to_have_count(0)
    app.page.get_by_role("button", name="Green").click()
    expect(app.headline).to_contain_text("*Green* $1: ")
    assert profit_on_screen(app) == approx(green.objectives.profit, abs=0.5)
    app.says(f"▼ {base.objectives.co2 - green.objectives.co2:,.0f} better")
    app.says(f"▼ {base.objectives.profit - green.objectives.profit:,.0f} worse")
    expect(app.page.locator(".st-key-front .legend")).to_contain_text("On screen")
    app.fill("Carbon price", 0)
    app.says("At USD 0 a tonne, Plan 1 wins")
    app.fill("Keep CO₂ below (kg)", 4000)
    app.says("*Green* $1 is the best stored plan within 4,000 kg.")
    assert len(stored.database.rows("SELECT id FROM runs WHERE scenario = ?", NEW)) == 1
    app.press("Solve exactly")
    app.says("Solved exactly")
    expect(app.headline).to_contain_text("CO₂ within 4,000 kg")
    profit = profit_on_screen(app)
    assert green.objectives.profit < profit < base.objectives.profit
    app.page.get_by_role("textbox", name="Why this option?").fill("=It is enough")
    app.press("Record this choice")
    app.says("CO₂ within 4,000 kg. =It is enough")
    app.settle()
    expect(app.page.get_by_role("button", name="Record this choice")).to_be_in_viewport(ratio=1)

    address, template = app.page.url, tmp_path / "Acme.pptx"
    template.write_bytes(office.company_template())
    app.page.goto(address.replace("/present", "/slide_template"))
    expect(app.headline).to_have_text("Slides have forestplan's own look")
    app.upload(template)
    app.press("Use this template")
    expect(app.headline).to_have_text("Slides use Acme.pptx")
    app.page.goto(address)
    app.says("✓ Chosen")
    workbook, slides = app.download("Excel"), office.slides(app.download("Slides"))
    assert "Acme Forests" in slides[0].text
    app.page.get_by_role("button", name="Packs").click()
    board, crews = (str(office.sheets(app.download(f"For the {reader}"))) for reader in ("board", "crews"))
    assert ("=It is enough" in board, "=It is enough" in crews, "Goes to" in crews) == (True, False, True)
    app.page.keyboard.press("Escape")
    summary = {row[0]: row[1] for row in office.sheets(workbook)["Summary"]}
    assert (summary["Profit"], "=It is enough" in summary) == (approx(profit, abs=0.5), True)
    assert (f"{profit:,.0f}" in slides[0].text, "=It is enough" in slides[0].text) == (True, True)
    assert "*Green* $1" in office.slide_with(slides, "Against the base").rows[0]
    (path := tmp_path / "plan.xlsx").write_bytes(workbook)
    app.add_scenario(path)
    expect(app.headline).to_contain_text("Lease North")
    assert app.objective("Expected profit") == profit
    assert {row[0]: row[1] for row in office.sheets(app.download("Excel"))["Summary"]}["Profit"] == summary["Profit"]


def test_type_a_limit_go_straight_to_record_rename_and_download(mill, stored):
    run = stored.runs.submit(NEW, None, Pareto(against=("co2",), points=4))
    wait_for(lambda: not stored.runs.get(run).pending)
    green = stored.studies.result(stored.runs.get(run), Pareto).points[1]
    app = mill("present")
    limit = app.page.get_by_role("textbox", name="Keep CO₂ below")
    limit.fill("4000,5")
    app.press("Record this choice")
    app.says(f": Plan 2 of run {run}.")
    assert [(choice.run, choice.point) for choice in stored.choices.of(NEW)] == [(run, green.number)]
    app.says("within 4,000.5 kg")
    app.settle()
    app.press("Name")
    app.fill("Its name", "Green")
    app.says(re.compile(r"Chosen on [\d-]+: Green\."))
    app.settle()
    with app.page.expect_download() as started:
        app.press("Slides")
    assert started.value.suggested_filename == "One mill, Green.pptx"


@pytest.mark.slow
def test_options_and_the_choice_outlive_two_more_fronts_an_edit_and_a_restart(visit, tmp_path):
    def build(plans):
        app.fill("Plans", plans)
        app.press("Build the front")
        wait_for(lambda: [run.done for run in stored.runs.of(1, "pareto") if not run.pending][:1] == [plans])
        app.study_ends("less CO₂ costs USD")

    stored = Workspace(tmp_path / "workspace")
    stored.scenarios.create(to_sheets(load(ONE_MILL).to_data()), "One mill", "Made")
    with running_app(tmp_path) as server:
        app = visit(f"{server.url}/trade_offs")
        build(4)
        address = app.page.url.removeprefix(server.url)
        for plan, name in (("Plan 3", "Deep cut"), ("Plan 2", "Modest cut")):
            with app.answered():
                app.choose("Plan on screen", plan)
            app.page.get_by_role("textbox", name="Its name").fill(name)
            app.page.keyboard.press("Enter")
            expect(app.page.locator(".st-key-front")).to_contain_text(name)
        app.press("Present it")
        expect(app.headline).to_contain_text("Modest cut: ")
        profit = profit_on_screen(app)
        app.press("Record this choice")
        app.says("✓ Chosen")
        app.go("Trade-offs")
        build(2)
        stored.scenarios.change(1, typed("sites", 0, lease_cost=9000))
        build(3)
        app.page.close()
    with running_app(tmp_path) as server:
        app = visit(f"{server.url}/present")
        expect(app.page.locator(".st-key-options button")).to_have_text(["Plan 1", "Modest cut", "Deep cut"])
        app.says("Its inputs differ from today's in: ")
        lead, *others = office.slides(app.download("Slides"))
        options = office.slide_with(others, "Against the base")
        assert (profit_on_screen(app), f"{profit:,.0f}" in lead.text, ": Modest cut" in lead.text) == (
            profit,
            True,
            True,
        )
        assert options.rows[0] == ["Plan", "Plan 1", "Modest cut", "Deep cut"]
        app.page.goto(server.url + address)
        expect(app.page.locator(".st-key-front")).to_contain_text("Deep cut")
        app.page.close()


def test_a_what_if_joins_the_options_and_back_and_forward_follow_the_scenario(mill):
    app = mill("what_if")
    app.press("Solve as a variant and compare")
    app.says("From one profit to the other")
    app.press("Name it")
    app.page.get_by_role("textbox", name="Its name").fill("Other demand")
    app.page.keyboard.press("Enter")
    app.press("Present it")
    expect(app.headline).to_contain_text("Other demand: ")
    app.says("Other inputs")
    app.settle()
    scenario = app.page.get_by_role("combobox", name="Scenario")
    app.page.go_back()
    app.says("You are now in the variant")
    app.settle()
    app.page.go_back()
    app.says("Solve as a variant and compare")
    expect(scenario).to_have_value("One mill")
    app.settle()
    app.page.go_forward()
    app.says("From one profit to the other")
    expect(scenario).not_to_have_value("One mill")
