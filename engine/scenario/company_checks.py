"""The errors in a company's obligations, crews and dates."""

from engine.scenario.cargoes import CHIPS, LOGS, RESIDUE
from engine.scenario.dates import LAST_START, MONTHS
from engine.scenario.draft import Draft

_FITS = {  # by measure: the tables of its places, and its places and cargoes in words
    "cut": (("sites",), "a site or a group", "an assortment or logs"),
    "delivered": (("plants", "terminals", "customers"), "a plant, terminal or customer", "a cargo"),
    "stock": (
        ("sites", "plants", "terminals"),
        "a site, group, plant or terminal",
        "an assortment, logs, residue or chips",
    ),
}


def _deadlines(draft: Draft) -> None:
    for row in draft.tables["sites"]:
        if "cut_by" in row.values and row.values.get("lease") == "never":
            draft.report(row, "cut_by", "A site that is never leased cannot be cut. Change its lease, or clear this.")


def _crews(draft: Draft) -> None:
    one_go = draft.groups["settings"].values.get("one_go")
    for row in draft.tables["machines"]:
        v = row.values
        if v.get("kind") == "chipper" and row.has("start_site"):
            draft.report(row, "start_site", "Only a harvester has a site to start at. Clear this.")
        if one_go and v.get("kind") == "harvester":
            if not v.get("moves", row.has("moves")):
                draft.report(row, "moves", "Under one_go every harvester moves. Set this to true, or turn one_go off.")
            if (count := v.get("owned", 0) + v.get("rentable", 0)) > 1:
                advice = f"Under one_go a row is one crew, and this has {count:,} machines. Give each a row of its own."
                draft.report(row, "owned" if v.get("owned", 0) > 1 else "rentable", advice)


def _dates(draft: Draft) -> None:
    row = draft.groups["settings"]
    if row.has("first_day") and not row.has("period_length"):
        draft.report(row, "period_length", "Dates need this too. Enter how long a period is, or clear the first day.")
    if row.values.get("period_length") in MONTHS and int(row.values.get("first_day", "01")[-2:]) > LAST_START:
        draft.report(row, "first_day", f"Not every month has this day. Enter one from the 1st to the {LAST_START}th.")


def _quota_limits(draft: Draft) -> None:
    order = {period: number for number, period in enumerate(draft.heading.values.get("periods", ()))}
    for row in draft.tables["quotas"]:
        v = row.values
        if not row.has("least") and not row.has("most"):
            draft.report(row, "least", "A quota needs a limit. Enter least, most or both.")
        elif "most" in v and v.get("least", 0) > v["most"]:
            draft.report(row, "least", f"This is above most ({v['most']:,.10g}). Lower it, or raise most.")
        if order.get(v.get("first"), 0) > order.get(v.get("last"), len(order)):
            draft.report(row, "first", f"This comes after the last period, {v['last']}. Swap them.")


def _quota_subjects(draft: Draft) -> None:
    """A name that is unknown has its error already."""
    faulty = {(problem.row, problem.field) for problem in draft.problems if problem.table == "quotas"}
    sorts = {LOGS, *_ids(draft, "assortments")}
    cargoes = {"cut": sorts, "stock": {*sorts, RESIDUE, CHIPS}}
    places = {measure: _ids(draft, *fits[0]) for measure, fits in _FITS.items()}
    groups = {row.values.get("group", "") for row in draft.tables["sites"]}
    places |= {measure: places[measure] | groups for measure in ("cut", "stock")}
    for row in (row for row in draft.tables["quotas"] if "measure" in row.values):
        measure = row.values["measure"]
        for field, known, words in (("place", places, _FITS[measure][1]), ("cargo", cargoes, _FITS[measure][2])):
            if (row.number, field) in faulty:
                continue
            if field not in row.values and measure == "delivered":
                draft.report(row, field, f"A quota on what is delivered needs this. Enter {words}.")
            elif field in row.values and measure in known and row.values[field] not in known[measure]:
                draft.report(row, field, f"This does not fit the measure {measure}. Enter {words}.")


def _ids(draft: Draft, *tables: str) -> set[str]:
    return {row.values["id"] for table in tables for row in draft.tables[table] if "id" in row.values}


CHECKS = (_deadlines, _crews, _dates, _quota_limits, _quota_subjects)
