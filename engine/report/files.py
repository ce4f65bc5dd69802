"""A briefing as a file."""

from engine.plan import Plan
from engine.report.briefing import Briefing
from engine.report.packs import Pack


def written(briefing: Briefing, suffix: str, template: bytes | None = None, pack: Pack | None = None) -> bytes:
    """A workbook, a GeoPackage or else a deck. Their libraries are slow to import, so each waits for its use."""
    if suffix == ".gpkg":
        return geopackage(briefing.plan)
    if suffix == ".xlsx" and pack:
        from engine.report.excel import packs

        return packs.workbook(briefing, pack)
    if suffix == ".xlsx":
        from engine.report.excel.book import workbook

        return workbook(briefing)
    from engine.report.slides.deck import deck

    return deck(briefing, template)


def geopackage(plan: Plan) -> bytes:
    from engine.report.map.geopackage import written

    return written(plan)


def check_template(content: bytes) -> None:
    """Raises ScenarioError where no deck can be made with it."""
    from engine.report.slides.template import Template

    Template(content)
