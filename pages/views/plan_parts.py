"""What the views of a plan share."""

from collections.abc import Sequence

import streamlit as st

from engine.report import screen
from engine.report.exhibits import Chart
from engine.report.plan.topic import Topic
from engine.scenario import Scenario
from pages.frame import draw


def bars(chart: Chart, height: int = 330) -> None:
    draw.chart(chart.title, screen.bars(chart, height))


def side_by_side(charts: Sequence[Chart], height: int = 330) -> None:
    for column, chart in zip(st.columns(max(len(charts), 1)), charts, strict=False):
        with column:
            bars(chart, height)


def choice(parts: Sequence[str]) -> str:
    """Buttons for the parts of a view, where it has several."""
    if not parts[1:]:
        return parts[0]
    return st.segmented_control("Show", parts, default=parts[0], required=True, label_visibility="collapsed")


def figures(topic: Topic, terms: Scenario) -> None:
    """All of a topic but its finding."""
    draw.frame(topic.table, topic.title.lower(), terms=terms)
    draw.text(topic.note, "note")
    if topic.chart:
        bars(topic.chart, 250)
    detail(topic)


def detail(topic: Topic) -> None:
    if topic.detail and not topic.detail[1].frame.empty:
        title, table = topic.detail
        draw.frame(table, title.lower(), title)
