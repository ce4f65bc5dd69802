"""Presenting and downloading in real Chromium."""

from playwright.sync_api import expect
from pytest import approx

from engine.analysis.pareto import Pareto
from tests import office
from tests.browser.dashboard import NEW
from tests.support import wait_for


def test_present_ask_about_co2_choose_download_both_and_import_the_workbook(mill, stored, tmp_path):
    run = stored.runs.submit(NEW, None, Pareto(against=("co2",), points=4))
    wait_for(lambda: not stored.runs.get(run).pending)
    base, green, *_ = stored.studies.result(stored.runs.get(run), Pareto).points
    stored.studies.name(stored.runs.get(run), green.number, "*Green* $1")
    app = mill("present")
    expect(app.headline).to_have_text(f"Plan {base.number}: the baseline")
    expect(app.page.get_by_test_id("stSidebar")).to_have_count(0)
    app.page.get_by_role("button", name="Green").click()
    expect(app.headline).to_contain_text(f"*Green* $1 (plan {green.number}): ")
    assert app.objective("Profit") == approx(green.objectives.profit, abs=0.5)
    app.says(f"−{base.objectives.co2 - green.objectives.co2:,.0f} on the baseline")
    app.fill("What if CO₂ must be below this?", 4000)
    app.says(f"*Green* $1 (plan {green.number}) is the best stored plan within 4,000 kg.")
    assert len(stored.database.rows("SELECT id FROM runs WHERE scenario = ?", NEW)) == 1
    app.press("Solve exactly")
    app.says("Solved exactly")
    expect(app.headline).to_contain_text("CO₂ within 4,000 kg")
    profit = app.objective("Profit")
    assert green.objectives.profit < profit < base.objectives.profit
    app.page.get_by_role("textbox", name="Why this option?").fill("=It is enough")
    app.press("Record this choice")
    app.says("CO₂ within 4,000 kg. =It is enough")

    workbook, slides = app.download("Excel"), office.slides(app.download("Slides"))
    summary = {row[0]: row[1] for row in office.sheets(workbook)["Summary"]}
    assert (summary["Profit"], "=It is enough" in summary) == (approx(profit, abs=0.5), True)
    assert (f"{profit:,.0f}" in slides[0].text, "=It is enough" in slides[0].text) == (True, True)
    assert f"*Green* $1 (plan {green.number})" in slides[2].rows[0]
    (path := tmp_path / "plan.xlsx").write_bytes(workbook)
    app.add_scenario(path)
    expect(app.headline).to_contain_text("Lease North")
    assert app.objective("Expected profit") == profit
    assert {row[0]: row[1] for row in office.sheets(app.download("Excel"))["Summary"]}["Profit"] == summary["Profit"]
