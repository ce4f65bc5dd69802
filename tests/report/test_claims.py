"""A sentence claims only what was proven, and says what it is about."""

from dataclasses import replace

from engine.analysis.comparison import compare
from engine.report.briefing import Briefing
from engine.report.files import written
from engine.report.studies import comparing
from engine.report.style import words
from engine.scenario import scale_values
from tests import office
from tests.support import best, tiny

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
    assert slides[1].rows[-1] == ["Proven within", "Not proven close", "0.00%"]
