"""Trade-offs, tornadoes, caution and conflicts in real Chromium."""

from playwright.sync_api import expect
from pytest import approx

from engine.analysis.pareto import Pareto
from tests.browser.dashboard import NEW
from tests.support import newest


def test_build_a_front_click_a_point_see_its_plan_and_draw_its_tornado(mill, stored):
    app = mill("trade_offs")
    app.fill("Plans", 5)
    app.press("Build the front")
    app.study_ends("less CO₂ costs USD")
    point = stored.studies.result(stored.runs.of(NEW, "pareto")[0], Pareto).points[1]
    app.page.locator(".st-key-front .point").nth(1).click(force=True)
    app.page.get_by_text("The chosen plan").click()
    app.says("Plan 2 of One mill")
    assert app.objective("Expected profit") == approx(point.objectives.profit, abs=0.5)
    name = app.page.get_by_role("textbox", name="Its name")
    name.fill("<b>Green</b>")
    name.press("Enter")
    expect(app.page.locator(".st-key-front")).to_contain_text("<b>Green</b>")
    app.press("Draw its tornado")
    app.study_ends("inputs tried: Prices −20%")
    app.says("Around plan 2 of the front")
    expect(app.main.get_by_test_id("stPlotlyChart")).to_contain_text("Machine rates")
    app.go("Trade-offs")
    app.press("Use its budgets")
    expect(app.headline).to_contain_text("Lease North")
    assert app.objective("CO₂") == approx(point.objectives.co2, abs=0.5)
    assert newest(stored, NEW).scenario.budgets.co2 == point.levels["co2"]


def test_one_click_applies_the_nearest_budgets_and_the_ranges_show(mill):
    app = mill("plan")
    app.press("Find the attainable ranges")
    expect(app.page.get_by_test_id("stSidebar")).to_contain_text("Attainable: 0 to 4,300")
    app.budget("Social shortfall budget", 0)
    app.press("Solve")
    app.says("The budget on social shortfall cannot be met even alone.")
    app.press("Apply the nearest feasible budgets")
    expect(app.headline).to_contain_text("Lease North")
    app.says("100% of the budget")


def test_a_sweep_advises_on_alpha(mill):
    app = mill("caution")
    app.fill("Years to draw", 5)
    app.press("Sweep α and λ")
    app.study_ends("best on average")
    app.says("α 1 against α 0.9")
    app.says("λ 0.5 against")
    expect(app.main.get_by_test_id("stPlotlyChart")).to_have_count(5)
