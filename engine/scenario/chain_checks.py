"""The errors in how a chain hangs together: its cargoes, lanes and contracts."""

from engine.scenario.cargoes import PELLETS, Cargoes
from engine.scenario.draft import Draft
from engine.scenario.problems import shown
from engine.scenario.schema import TABLES

_NAMES = ("id", "product", "customer")


def _cargoes(draft: Draft) -> Cargoes:
    """Of the rows whose names are sound, so that one error causes no other."""
    faulty = {(problem.table, problem.row) for problem in draft.problems if problem.field in _NAMES}
    return Cargoes({t: [row.values for row in draft.tables[t] if (t, row.number) not in faulty] for t in TABLES})


def _products(draft: Draft) -> None:
    cargoes = _cargoes(draft)
    for row in draft.tables["products"]:
        if row.values.get("id") == PELLETS:
            draft.report(row, "id", "Pellets are the bought fuel, and no product. Give yours another name.")
    for row in draft.tables["plants"]:
        if "product" in row.values and not cargoes.is_made(row.values["product"]):
            advice = "This is sold as it is, and no plant makes it. Use lumber, mdf, ethanol or a product of your own."
            draft.report(row, "product", advice)


def _commitments(draft: Draft) -> None:
    for row in draft.tables["demand"]:
        if committed := row.values.get("committed"):
            if "quantity" in row.values and committed > (most := row.values["quantity"].likely_to):
                advice = f"This is above the quantity's likely-to figure ({most:g}). Lower it, or raise the quantity."
                draft.report(row, "committed", advice)
            if not row.values.get("penalty", row.has("penalty")):
                draft.report(row, "committed", "A commitment needs a penalty above 0. Enter what a unit short costs.")


def _lanes(draft: Draft) -> None:
    cargoes = _cargoes(draft)
    known = {*cargoes.gives, *cargoes.takes}
    for row in draft.tables["lanes"]:
        a, b = (row.values.get(end, "") for end in ("origin", "destination"))
        if {a, b} <= known and not cargoes.between(a, b):
            gives, takes = (", ".join(names or ["nothing"]) for names in (cargoes.gives.get(a), cargoes.takes.get(b)))
            advice = "Swap the ends" if cargoes.between(b, a) or a not in cargoes.gives else "Correct an end"
            cause = f"{shown(a)} gives {gives}, and {shown(b)} takes {takes}"
            draft.report(row, "destination", f"Illegal lane: {cause}. {advice}, or remove the row.")


CHECKS = (_products, _commitments, _lanes)
