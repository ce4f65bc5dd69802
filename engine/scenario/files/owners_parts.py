"""Sheets and columns that a workbook's owner added, under names that later became those of tables and fields."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace

from engine.scenario.cargoes import CHIPS, STANDARD_PRODUCTS
from engine.scenario.files.opened import Opened, open_workbook
from engine.scenario.files.tabular import newer
from engine.scenario.files.tabular.headers import NEWER_TABLES, Chosen, sheet_named
from engine.scenario.problems import Problem, ScenarioError, shown
from engine.scenario.sheets import RECORDS


def without_owners_parts(content: bytes, chosen: Chosen) -> Opened:
    """A workbook that an earlier version accepted may have its owner's own sheet called Roads, or column called Area.

    Such parts are passed over where they do not fit. In a workbook that such a version wrote, they are also passed
    over unless they are headed exactly as the fields are named.
    """
    older = [name for name in RECORDS if name not in NEWER_TABLES]
    try:
        opened, reading = open_workbook(content, RECORDS, chosen)
    except ScenarioError as error:
        columns = []
        with suppress(ScenarioError):
            columns = newer.columns(open_workbook(content, older, chosen)[0].headings, chosen)
        if found := _passing_over(content, chosen, NEWER_TABLES, columns, error.problems):
            return found
        raise
    tables = [name for name in NEWER_TABLES if name in reading.sheets]
    columns = newer.columns(opened.headings, chosen)
    if not (tables or columns):
        return (opened.errors and _without_own_sheets(content, opened.errors, RECORDS, chosen)) or opened
    if reading.is_exported and "in_parts" in reading.fields.get("sites", ()):  # by a version that knows them all
        return opened
    own_tables = [
        t for t in tables if t not in chosen and any(h.text != h.field for h in opened.headings[t] if h.field)
    ]
    own_columns = [(table, heading) for table, heading in columns if heading.text != heading.field]
    has_own = reading.is_exported and (own_tables or own_columns)
    if has_own and (found := _passing_over(content, chosen, own_tables, own_columns, ())):
        return found
    return (opened.errors and _passing_over(content, chosen, tables, columns, opened.errors)) or opened


def _passing_over(
    content: bytes, chosen: Chosen, tables: Collection[str], columns: newer.Columns, errors: Sequence[Problem]
) -> Opened | None:
    """The workbook without some sheets and columns, if it is sound then. `errors` are those that it has with them."""
    kept, chosen = [name for name in RECORDS if name not in tables], newer.passing_over(columns, chosen)
    try:
        opened: Opened | None = open_workbook(content, kept, chosen)[0]
        left = opened.errors if opened else ()
    except ScenarioError as error:
        left = error.problems
    if left:
        opened = _without_own_sheets(content, left, kept, chosen)
    if not opened:
        return None
    parts = [f"the sheet {shown(title)}" for title in opened.skipped if (sheet_named(title) or ("",))[0] in tables]
    parts += [f"the column {shown(heading.text)} of {table}" for table, heading in columns]
    how = f"start with: {errors[0]}" if errors else "head each column as a newly exported workbook does."
    advice = f"These are taken for your own notes, and are not read: {', '.join(parts)}. To use them, {how}"
    return replace(opened, warnings=(*([Problem(advice)] if parts else []), *opened.warnings))


def _without_own_sheets(
    content: bytes, errors: Sequence[Problem], tables: Collection[str], chosen: Chosen
) -> Opened | None:
    """A workbook with only plain tables may have its owner's notes in a sheet called Yields or Placements."""
    if all(error.table and not RECORDS[error.table].ADVANCED for error in errors):
        return None
    try:
        opened, reading = open_workbook(content, [name for name in tables if not RECORDS[name].ADVANCED], chosen)
    except ScenarioError:
        return None
    scenario, is_plain = opened.scenario, reading.has_plain_columns_only
    if not (
        is_plain and scenario and scenario.plants and {p.id for p in scenario.products} <= {*STANDARD_PRODUCTS, CHIPS}
    ):
        return None
    titles = ", ".join(shown(title) for title in opened.skipped if (sheet_named(title) or ("",))[0] in tables)
    advice = f"These sheets do not fit the tables of their names, and are not read: {titles}. To use them, start with: "
    return replace(opened, warnings=(Problem(advice + str(errors[0])), *opened.warnings))
