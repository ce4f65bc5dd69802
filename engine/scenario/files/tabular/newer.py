"""The columns that earlier versions did not read. A file may have its owner's own under such a name."""

from collections.abc import Mapping

from engine.scenario.files.tabular.headers import NEWER_FIELDS, Chosen, key_of
from engine.scenario.files.tabular.layout import Heading

Columns = list[tuple[str, Heading]]  # each with its table


def columns(headings: Mapping[str, list[Heading]], chosen: Chosen) -> Columns:
    """Those that were taken for a newer field without the user saying so."""
    return [
        (table, heading)
        for table, fields in NEWER_FIELDS.items()
        for heading in headings.get(table, ())
        if heading.field in fields and key_of(heading.text) not in chosen.get(table, {})
    ]


def passing_over(own: Columns, chosen: Chosen) -> Chosen:
    """`chosen`, as if the user had said not to read these columns too."""
    more = {table: dict(said) for table, said in chosen.items()}
    for table, heading in own:
        more.setdefault(table, {})[key_of(heading.text)] = ""
    return more
