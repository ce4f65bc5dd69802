"""A sentence claims only what was proven, and says what it is about."""

from dataclasses import replace

from engine.analysis.comparison import compare
from engine.report.briefing import Briefing
from engine.report.files import written
from engine.report.plan import findings
from engine.report.studies import comparing
from engine.report.style import words
from engine.scenario import scale_values
from tests import office
from tests.support import SUMMER, best, tiny

PLAN = best(tiny())


def test_a_plan_that_may_be_far_off_is_not_called_proven_or_sound():
    rough = replace(PLAN, bound=5628.6, status="feasible")
    assert words.proof(replace(PLAN, bound=1070)) == "Proven within 7.00% of the best possible"
    assert (words.proof(rough), words.gap(rough.gap)) == ("A far better plan may exist", "over 20%")
    dearer = best(scale_values(tiny(), "products.price", 0.1))
    assert comparing.headline(compare(rough, dearer)).startswith("Not known yet")
    slides = office.slides(written(Briefing(plan=rough, source="", rivals={"A": rough, "B": dearer}), ".pptx"))
    said = " ".join(f"{slide.text} {slide.rows}" for slide in slides)
    assert ("462" in said, "sound" in said, "Solve on before you decide" in slides[0].text) == (False, False, True)
    assert office.slide_with(slides, "Proven within").rows[-1] == ["Proven within", "Not proven close", "0.00%"]


def test_a_plan_whose_bound_was_refuted_claims_no_gap():
    unproven = replace(PLAN, bound=None)
    summary = office.sheets(written(Briefing(plan=unproven, source=""), ".xlsx"))["Summary"]
    assert ({row[0]: row[1] for row in summary}["Gap"], words.proof(unproven)) == (
        "Unknown",
        "A far better plan may exist",
    )
    assert findings.proof(unproven).startswith("No limit")


def test_a_comparison_has_the_deliveries_of_each_product():
    found = compare(PLAN, best(scale_values(tiny(), "demand.quantity", 0.3)))
    assert comparing.deliveries(found).shown() == [["Lumber", "m³", "100", "130", "30"]]


def test_plans_for_other_periods_are_compared_only_in_those_that_they_share():
    months = ["June", "July", "August"]
    demand = [{"customer": "Town", "period": period, "quantity": 90} for period in months]
    old, new = best(tiny(**SUMMER)), best(tiny(**SUMMER | {"periods": months, "demand": demand}))
    found, horizons = (
        compare(old, new),
        "planned for June to August (3 periods), and the base for May to July (3 periods)",
    )
    assert (comparing.headline(found), comparing.trade(found)) == (f"Not comparable: {horizons}", horizons)
    assert comparing.deliveries(found).shown() == [["Lumber", "m³", "200", "180", "−20"]]
    assert (found.placements, found.difference) == ([], None)
    made = Briefing(plan=new, source="", rivals={"Old": old, "New": new})
    options = office.slide_with(office.slides(written(made, ".pptx")), "Against the base")
    assert ["Against the base", "", "Not comparable"] in options.rows
    assert "Profit bridge" not in office.sheets(written(made, ".xlsx"))


def test_profits_in_two_currencies_are_not_subtracted():
    found = compare(PLAN, best(tiny(currency="SEK", products={"lumber": {"price": 100}})))
    assert comparing.headline(found) == "Not comparable: planned in SEK, and the base in USD"
    assert comparing.gain(found) is None
