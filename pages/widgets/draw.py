"""Putting text, charts and tables on a page. Users' text passes through here, and stays text."""

import re
from collections.abc import Iterable
from html import escape
from typing import Literal, NamedTuple

import plotly.graph_objects as go
import streamlit as st

from engine.plan import Plan
from engine.report import frames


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


def text(words: str, style: Literal["headline", "finding", "title", "note"]) -> None:
    st.html(f'<p class="fp-{style}">{escape(words)}</p>')


def notice(kind: Literal["info", "warning", "error"], lead: str, words: str = "") -> None:
    role = "status" if kind == "info" else "alert"
    st.html(f'<p class="fp-notice fp-{kind}" role="{role}"><b>{escape(lead)}</b> {escape(words)}</p>')


def bullets(items: Iterable[object]) -> None:
    st.html("<ul>" + "".join(f"<li>{escape(str(item))}</li>" for item in items) + "</ul>")


def cards(items: Iterable[Card]) -> None:
    def card(c: Card) -> str:
        meter = "" if c.meter is None else f'<div class="fp-meter"><div style="width:{c.meter:.0%}"></div></div>'
        label, value, unit, note = map(escape, c[:4])
        body = f"<div>{label}</div><b>{value}</b> <small>{unit}</small><div>{note}</div>{meter}"
        return f'<section class="fp-card" aria-label="{label}">{body}</section>'

    st.html(f'<div class="fp-cards">{"".join(map(card, items))}</div>')


def chart(title: str, figure: go.Figure) -> None:
    text(title, "title")
    st.plotly_chart(figure, theme=None, config={"displayModeBar": False}, key=f"chart {title}", alt=title)


def table(plan: Plan, name: str, title: str = "", **matching: str | None) -> None:
    if title:
        text(title, "title")
    frame, digits = frames.table(plan, name, **matching)
    formats = {label: st.column_config.NumberColumn(format=f"%,.{places}f") for label, places in digits.items()}
    st.dataframe(frame, hide_index=True, column_config=formats, placeholder="–", row_height=30)
