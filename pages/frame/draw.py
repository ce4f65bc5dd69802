"""Putting text, charts and tables on a page. Users' text passes through here, and stays text."""

import re
from collections.abc import Callable, Iterable
from datetime import datetime, timedelta, timezone
from html import escape
from typing import Literal, NamedTuple

import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.plan import Plan
from engine.report.plan import frames
from engine.scenario import Scenario
from pages.frame import visitor

Kind = Literal["info", "warning", "error"]
_MOST_ITEMS = 200
_LONG_NAME = 50


class Card(NamedTuple):
    label: str
    value: str
    unit: str = ""
    note: str = ""
    meter: float | None = None


def markdown_safe(words: str) -> str:
    """For a widget's label. The word joiner defeats emoji codes, links and arrows, which a backslash does not."""
    return re.sub(r"[!-/:-@\[-`{-~]", lambda found: f"\\{found[0]}\u2060", words)


def headline(words: str) -> None:
    st.html(f'<h1 class="fp-headline">{escape(words)}</h1>')


def heading(words: str, note: str) -> None:
    st.html(f'<h1 class="fp-headline">{escape(words)}</h1><p class="fp-note">{escape(note)}</p>')


def row(key: str | None = None) -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="center", wrap=False, key=key)


def text(words: str, style: Literal["finding", "title", "note", "saved", "fault"], lead: str = "") -> None:
    st.html(f'<p class="fp-{style}">{f"<b>{escape(lead)}</b> " * bool(lead)}{escape(words)}</p>')


def notice(kind: Kind, lead: str, words: str = "", items: Iterable[object] = ()) -> None:
    role, body = "status" if kind == "info" else "alert", f"<b>{escape(lead)}</b> {escape(words)}{_list(items)}"
    st.html(f'<div class="fp-notice fp-{kind}" role="{role}">{body}</div>')


def bullets(items: Iterable[object]) -> None:
    st.html(_list(items))


def _list(items: Iterable[object]) -> str:
    lines = list(items)
    if len(lines) > _MOST_ITEMS:
        lines[_MOST_ITEMS:] = [f"… and {len(lines) - _MOST_ITEMS:,} more."]
    return f'<ul class="fp-list">{"".join(f"<li>{escape(str(line))}</li>" for line in lines)}</ul>' * bool(lines)


def moment(seconds: float, author: str = "") -> str:
    """In the browser's time zone."""
    zone = timezone(timedelta(minutes=-(st.context.timezone_offset or 0)))
    return f"{datetime.fromtimestamp(seconds, zone):%Y-%m-%d %H:%M}" + f", {author}" * bool(author)


def download(label: str, make: Callable[[], bytes], name: str, *, quiet: bool = True) -> None:
    """The file is made when it is asked for."""
    safe = re.sub(r'[\x00-\x1f<>:"/\\|?*]+', " ", name).strip(" .")[-120:]
    style: Literal["tertiary", "secondary"] = "tertiary" if quiet else "secondary"
    icon, make = ":material/download:", visitor.guarded(make)
    st.download_button(label, make, safe, key=f"download {name}", on_click="ignore", type=style, icon=icon)


def cards(items: Iterable[Card], *, slim: bool = False) -> None:
    def card(c: Card) -> str:
        meter = "" if c.meter is None else f'<div class="fp-meter"><div style="width:{c.meter:.0%}"></div></div>'
        label, value, unit, note = map(escape, c[:4])
        body = f"<div>{label}</div><b>{value}</b> <small>{unit}</small><div>{note}</div>{meter}"
        return f'<section class="fp-card" aria-label="{label}">{body}</section>'

    st.html(f'<div class="fp-cards{" fp-slim" * slim}">{"".join(map(card, items))}</div>')


def chart(title: str, figure: go.Figure) -> None:
    text(title, "title")
    st.plotly_chart(figure, theme=None, config={"displayModeBar": False}, key=f"chart {title}", alt=title)


def wordy(data: frames.Table, name: str) -> None:
    """A table whose texts wrap, where a grid would cut them."""

    def cells(tag: str, texts: Iterable[str]) -> str:
        styles = (' class="fp-number"' * (label in data.digits) for label in data.labels)
        return "".join(f"<{tag}{style}>{escape(text)}</{tag}>" for style, text in zip(styles, texts, strict=True))

    strong = ' class="fp-subtotal"'
    body = "".join(
        f"<tr{strong * (at in data.bold)}>{cells('td', texts)}</tr>" for at, texts in enumerate(data.shown())
    )
    with st.container(gap=None, horizontal_alignment="right", key=f"table-{name}"):
        st.html(f'<div class="fp-wide"><table class="fp-table"><tr>{cells("th", data.labels)}</tr>{body}</table></div>')
        download("CSV", data.csv, f"{name}.csv")


def table(plan: Plan, name: str, title: str = "", **matching: str | None) -> None:
    frame(frames.table(plan, name, **matching), name, title, terms=plan.scenario)


def frame(
    data: frames.Table,
    name: str,
    title: str = "",
    if_empty: str = "",
    most: int | None = None,
    terms: Scenario | None = None,
) -> None:
    """It shows the `most` first rows, in the `terms` of a scenario. Its CSV has all, under the usual headings."""
    csv, data = data.csv, data.in_terms(terms) if terms else data
    if title:
        text(title, "title")
    if if_empty and data.frame.empty:
        text(if_empty, "note")
        return
    formats = {label: st.column_config.NumberColumn(format=f"%,.{places}f") for label, places in data.digits.items()}
    if any(len(str(cell)) > _LONG_NAME for cell in data.frame.iloc[:, 0]):  # or it pushes the figures out of view
        formats[data.labels[0]] = st.column_config.TextColumn(width=6 * _LONG_NAME)
    with st.container(gap=None, horizontal_alignment="right", key=f"table-{name}"):
        st.dataframe(data.frame.iloc[:most], hide_index=True, column_config=formats, placeholder="–", row_height=30)
        download("CSV", csv, f"{name}.csv")
