"""Fields that a table's file lacks, from a second file that has the same names."""

from collections import Counter
from dataclasses import replace

from engine.scenario.files.additions import FOR_ALL
from engine.scenario.files.tabular.notes import listed
from engine.scenario.files.tabular.reading import Reading
from engine.scenario.problems import Problem
from engine.scenario.sheets import LISTS, Sheets, flat_columns


def around(first: Reading, table: str, stored: Sheets) -> Sheets:
    """What to read the second file into, so that it knows the first one's names and areas."""
    return stored | {table: stored[table] | first.sheets[table]}


def join(first: Reading, second: Reading, table: str, name: str) -> None:
    """Changes `first`, whose own columns win. `name` is the second file's."""

    def named(problem: Problem) -> Problem:
        return replace(problem, cell=", ".join(filter(None, (name, problem.cell))))

    layout = first.layouts[table]
    own = {m.column.field.name for at, m in layout.found.items() if layout.grid.added.get(at) != FOR_ALL}
    names = [str(row.get("id")) for row in first.sheets[table].values()]
    theirs = {str(row.get("id")): (n, row) for n, row in enumerate(second.sheets[table].values(), 1)}
    has_own = {field: flat_columns(table)[field].field.name in own for field in flat_columns(table)}
    for number, row in enumerate(first.sheets[table].values(), 1):
        there, other = theirs.get(str(row.get("id")), (0, {}))
        for field in (field for field in other if not (has_own[field] and field in row)):
            row[field] = other[field]
            first.places[table, number, field] = f"{name}, {second.place(table, there, field)}"
    first.fields[table] |= second.fields[table]
    known = set(names)
    for other_table in (other for other in second.sheets if other != table):  # such as the stands' yields
        refers = [field for field, targets in LISTS[other_table].REFERS.items() if table in targets]
        rows = {k: row for k, row in second.sheets[other_table].items() if all(row.get(f) in known for f in refers)}
        given = {row.get(field) for row in rows.values() for field in refers}
        kept = {k: r for k, r in first.sheets.get(other_table, {}).items() if given.isdisjoint(map(r.get, refers))}
        first.sheets[other_table], first.across[table] = kept | rows, first.across[table] or second.across[table]
        first.fields[other_table] = first.fields.get(other_table, set()) | second.fields[other_table]
    counts = Counter(str(row.get("id")) for row in second.sheets[table].values())
    errors, warnings = list(second.errors), list(second.warnings)
    if twice := [own for own, count in counts.items() if count > 1 and own in known]:
        errors.append(Problem(f"These have several rows, so it is unclear which to take: {listed(twice)}."))
    if known.isdisjoint(theirs):
        errors.append(Problem(f"None of its names, such as {listed([*theirs][:3])}, is among {listed(names)}."))
    elif absent := [own for own in names if own not in theirs]:
        warnings.append(Problem(f"It has no row for {listed(absent)}."))
    first.errors += map(named, errors)
    first.warnings += map(named, warnings)
