"""Decks in a company's own PowerPoint template."""

import io
import re
import zipfile

import pytest
from pptx import Presentation

from engine.report.briefing import Briefing
from engine.report.files import check_template, written
from engine.report.style import words
from engine.scenario import ScenarioError, limits, load
from engine.workspace.store import Workspace
from engine.workspace.stored import stored_plan
from tests import office
from tests.support import FILES, ONE_MILL, STARTER, best, forestplan, tiny


def changed(content, pattern, old, new):
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            part = source.read(name)
            target.writestr(name, re.sub(old, new, part) if re.search(pattern, name) else part)
    return copy.getvalue()


COMPANY = office.company_template()


def test_the_deck_keeps_its_content_within_the_templates_layout_and_none_of_the_templates_slides():
    made = Briefing(plan=stored_plan(load(STARTER), STARTER), source="=Starter")
    potx = changed(COMPANY, "Content_Types", b"presentation.main", b"template.main")
    usual, own = written(made, ".pptx"), written(made, ".pptx", potx)
    assert office.charts(own) == office.charts(usual)
    for before, after in zip(office.slides(usual), office.slides(own), strict=True):
        assert (after.title, after.rows) == (before.title, before.rows)
        assert {"Acme Forests", "=Starter"} <= set(after.text.split("\n"))
    deck = Presentation(io.BytesIO(own))
    assert (deck.slide_width.pt, len(deck.slide_layouts)) == (720, 11)
    body = deck.slide_master.placeholders[1]
    for slide in deck.slides:
        assert slide.slide_layout.name == "Title Only"
        assert not slide.shapes.title.element.xpath(".//a:xfrm | .//a:solidFill")
        for shape in (shape for shape in slide.shapes if not shape.is_placeholder):
            assert body.left <= shape.left <= shape.left + shape.width <= body.left + body.width
            assert slide.shapes.title.height < shape.top <= shape.top + shape.height <= body.top + body.height
    assert (b"Secret" in b"".join(office.parts(potx, ".*")), b"Secret" in b"".join(office.parts(own, ".*"))) == (1, 0)


@pytest.mark.parametrize(("font", "height"), [(b"Verdana", 4525963), (b"Arial", 3500000)])
def test_text_stays_legible_in_a_wide_font_or_a_low_text_area(font, height):
    template = changed(changed(COMPANY, "theme", b"Calibri", font), "slideMaster", b"4525963", b"%d" % height)
    made = written(Briefing(plan=stored_plan(load(STARTER), STARTER), source="Starter"), ".pptx", template)
    for shape in (shape for slide in Presentation(io.BytesIO(made)).slides for shape in slide.shapes):
        root = shape.chart.element if shape.has_chart else shape.element
        sizes = [int(size) / 100 for size in root.xpath(".//@sz") if size.isdecimal()]
        assert min(sizes, default=9) >= (8 if shape.name == "Map and key" else 9)
    assert not any("…" in slide.text for slide in office.slides(made))


@pytest.mark.parametrize("footer", [b'idx="11"', b""])
def test_a_title_is_found_whatever_its_index(footer):
    template = changed(COMPANY, "slideLayout", b'type="title"', b'type="title" idx="4294967295"')
    template = changed(template, "slideLayout", b'idx="11"', footer)
    first = office.slides(written(Briefing(plan=best(tiny()), source="Tiny"), ".pptx", template))[0]
    assert (first.title, "Acme Forests" in first.text) == (words.headline(best(tiny())), True)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: b"", "not a PowerPoint file"),
        (lambda: COMPANY[:5000], "damaged"),
        (lambda: (FILES / "wide-a.xlsx").read_bytes(), "not a PowerPoint file"),
        (lambda: b"\xd0\xcf\x11\xe0", "old .ppt format"),
        (lambda: changed(COMPANY, "^_rels", b"schemas.openxmlformats.org/office", b"purl.oclc.org/ooxml/"), "Strict"),
        (lambda: changed(COMPANY, "slideLayout", b'type="title"', b'type="body"'), "has a title at the top"),
        (lambda: changed(COMPANY, "presentation.xml$", b"<p:sldSz.*?>", b""), "incomplete"),
        (lambda: changed(COMPANY, "thumbnail", rb"\A", b" " * 4 * limits.TEMPLATE_BYTES), "past the limit"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused_with_its_cause(make, cause):
    with pytest.raises(ScenarioError, match=cause):
        check_template(make())


def test_the_workspace_keeps_the_latest_template(tmp_path):
    Workspace(tmp_path).signed("ana@example.com").templates.use("Acme.potx", COMPANY)
    templates = Workspace(tmp_path).templates
    assert (templates.current()[:2], templates.content()) == (("Acme.potx", "ana@example.com"), COMPANY)
    templates.use("", None)
    assert (templates.current(), templates.content()) == (None, None)


def test_the_command_uses_a_template_and_never_writes_over_it(tmp_path):
    (tmp_path / "acme.pptx").write_bytes(COMPANY)
    forestplan("solve", ONE_MILL, "--slides", "plan.pptx", "--template", "acme.pptx", cwd=tmp_path)
    assert "Acme Forests" in office.slides((tmp_path / "plan.pptx").read_bytes())[0].text
    refused = forestplan("solve", ONE_MILL, "--slides", "acme.pptx", "--template", "acme.pptx", cwd=tmp_path)
    assert (refused.returncode, "It is the template" in refused.stderr) == (2, True)
