"""The manual matches the code."""

import re

from engine import plan, scenario, solve
from engine.scenario import limits
from scripts.write_reference import PAGE, reference
from tests.support import ROOT

DOCS = ROOT / "docs"


def test_the_field_reference_is_current():
    assert PAGE.read_text(encoding="utf-8") == reference(), "Run: uv run python scripts/write_reference.py"


def test_the_format_page_states_every_limit():
    page = (DOCS / "format.md").read_text(encoding="utf-8")
    assert [
        name
        for name, value in vars(limits).items()
        if name.isupper() and (f"{value:,.0f}" if value > 1 else str(value)) not in page
    ] == []


def test_every_public_name_is_documented():
    page = (DOCS / "commands.md").read_text(encoding="utf-8")
    assert [name for module in (plan, scenario, solve) for name in module.__all__ if f"`{name}" not in page] == []


def test_the_python_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(re.search(r"```python\n(.*?)```", (DOCS / "commands.md").read_text(encoding="utf-8"), re.DOTALL)[1], {})
    assert capsys.readouterr().out.startswith("optimal")


def test_every_link_leads_somewhere():
    pages = [ROOT / "README.md", *DOCS.glob("*.md")]
    links = [(page, link) for page in pages for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8"))]
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []
