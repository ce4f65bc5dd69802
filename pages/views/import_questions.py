"""What the import dialog asks about a file: which part of it, in which system and units, and what it lacks."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.scenario import ScenarioError, limits
from engine.scenario.editing.entries import FACTOR
from engine.scenario.files.code_pages import CODE_PAGES
from engine.scenario.files.layers import formats
from engine.scenario.files.one_table import Source, source
from engine.scenario.files.tabular.column_units import factor_key, unit_key
from engine.scenario.files.tabular.conversions import Conversion
from engine.scenario.files.tabular.reading import Reading
from engine.scenario.sheets import Sheets, flat_columns, names_in
from pages.frame import draw
from pages.views import imports, number_input

TABLES = ("csv", "tsv", "txt", *imports.WORKBOOKS)
_SYSTEM = "Its EPSG code, such as 3067, or its full name. Your GIS shows it among the layer's properties."
_ENCODING = "The file is not Unicode, so this is a guess. Change it if the names below look wrong."


class File(NamedTuple):
    """`key` differs for each upload, so that no answer outlives its file."""

    name: str
    content: bytes
    key: str


class Additions(NamedTuple):
    prefix: str | None = None
    values: Mapping[str, str | float] = {}
    second: File | None = None


def upload(label: str, *, is_mapped: bool, key: str | None = None) -> File | None:
    kinds, most = ((*TABLES, *formats.SUFFIXES), limits.LAYER_BYTES) if is_mapped else (TABLES, limits.WORKBOOK_BYTES)
    file = st.file_uploader(label, kinds, key=key, max_upload_size=most // 1_000_000)
    return File(file.name, file.getvalue(), file.file_id) if file else None


def opened(file: File, table: str, stored: Sheets, *, is_second: bool = False) -> Source:
    """Asks for the sheet or layer, the system and the encoding. Raises ScenarioError, once it has asked."""
    title, page, system, swap = (f"{name} {file.key}" for name in ("title", "page", "system", "swap"))
    said = st.session_state.get
    ask_system = partial(st.text_input, "Coordinate system", key=system, help=_SYSTEM, width=300, autocomplete="off")
    try:
        found = source(
            file.content,
            table,
            stored,
            title=said(title, ""),
            code_page=said(page, ""),
            system=said(system, "").strip(),
            swap=said(swap, False),
            is_second=is_second,
        )
    except ScenarioError as error:
        if isinstance(error, formats.LayerError):
            _choice("Layer", error.layers, error.layer, title)
        if isinstance(error, formats.NoSystem) or said(system):
            ask_system(placeholder="Such as EPSG:3067")
        if said(swap):
            st.checkbox("Swap x and y", key=swap)
        raise
    _choice("Layer" if found.grid.properties else "Sheet", found.titles, found.title, title)
    if found.code_page:
        _choice("Encoding", list(CODE_PAGES), found.code_page, page, lambda own: CODE_PAGES[own].name, _ENCODING)
    if found.system:
        ask_system(placeholder=found.system)
        st.checkbox("Swap x and y", key=swap)
    return found


def _choice(
    label: str, options: Sequence[str], now: str, key: str, name: Callable[[str], str] = str, help: str | None = None
) -> None:
    if options[1:]:
        st.selectbox(label, options, options.index(now), name, key, help, width=250)


def additions(file: File, table: str, reading: Reading, stored: Sheets) -> Additions:
    """For a table of named rows. It stands open where the file's new rows lack something that they need."""
    columns, rows = flat_columns(table), reading.sheets[table].values()
    has = {match.column.field.name for match in reading.layouts[table].found.values()}
    names, known = [row.get("id") for row in rows], set(names_in(stored, table))
    is_unnamed = "id" not in has or None in names or len(set(names)) < len(names)
    needed = [name for name, column in columns.items() if column.required and name not in has | {"id"}]
    labels = {n: c.field.label for n, c in columns.items() if n == c.field.name and n not in has | {"id"}}
    if table == "sites" and not reading.across[table]:
        labels |= {name: f"Share of {name}" for name in names_in(stored, "assortments") if name not in columns}
    is_open = is_unnamed or bool(needed and not known.issuperset(names))
    with st.expander("What the file lacks", is_open):
        left, right = st.columns([3, 2])
        with left, draw.row():
            prefix, values = None, dict[str, str | float]()
            if st.checkbox(f"Number the {table}", key=f"number {file.key}", help="In place of any names."):
                prefix = st.text_input("Before each number", table[0].upper(), key=f"prefix {file.key}", width=150)
            ask = partial(st.multiselect, format_func=labels.__getitem__, placeholder="Choose fields", width=300)
            for name in ask("One value for all rows", list(labels), key=f"filled {file.key}"):
                label, key = draw.markdown_safe(f"{labels[name]} for all"), f"value {file.key} {name}"
                value: str | float | None
                if name in columns and not columns[name].is_number:
                    value = st.text_input(label, key=key, width=180).strip() or None
                else:
                    value = number_input.field(label, None, key, width=180).value
                values |= {} if value is None else {name: value}
        with right:
            second = upload("Or more fields from a second file, by name", is_mapped=True, key=f"second {file.key}")
    return Additions(prefix, values, second)


def units_place(title: str, conversions: Sequence[Conversion], known: Mapping[str, str]) -> DeltaGenerator:
    """It stands open where anything is converted, or was before."""
    return st.expander(title, any(own.said or unit_key(own.column.field.name) in known for own in conversions))


def units(key: str, conversions: Sequence[Conversion], known: Mapping[str, str]) -> dict[str, str]:
    """Asks for each field's unit. Gives `known` with what is said now."""
    by_field = {own.column.field.name: own for own in sorted(conversions, key=lambda own: bool(own.said))}
    chosen = dict(known)
    with draw.row():
        for name, conversion in sorted(by_field.items()):
            chosen |= _unit(f"{key} {name}", conversion, known)
    return chosen


def _unit(key: str, conversion: Conversion, known: Mapping[str, str]) -> dict[str, str]:
    field, now = conversion.column.field, conversion.unit.name
    options = {unit.name: unit for unit in conversion.measure.units}
    what = "Assortments" if field.name == "share" else field.label
    label = f"{what} {'per' if conversion.measure.inverse else 'in'}"
    unit = options[st.selectbox(label, list(options), list(options).index(now), key=f"unit {key} {now}", width=180)]
    said = {unit_key(field.name): unit.name} if unit.name != now else {}
    if unit.size is None:
        before = known.get(factor_key(field.name)) if unit.base == conversion.unit.base else None
        one = unit.base.removesuffix("s").replace("feet", "foot")
        factor = number_input.field(
            f"m³ in one {one}", float(before) if before else None, f"factor {key} {unit.base}", FACTOR, width=180
        )
        said[factor_key(field.name)] = str(factor.value or "")
    return said
