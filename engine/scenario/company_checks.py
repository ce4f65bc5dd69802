"""The errors in a company's obligations and crews."""

from engine.scenario.draft import Draft


def _deadlines(draft: Draft) -> None:
    for row in draft.tables["sites"]:
        if "cut_by" in row.values and row.values.get("lease") == "never":
            draft.report(row, "cut_by", "A site that is never leased cannot be cut. Change its lease, or clear this.")


CHECKS = (_deadlines,)
