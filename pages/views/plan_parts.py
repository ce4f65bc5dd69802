"""What the views of a plan share."""

from collections.abc import Sequence

import streamlit as st

from engine.report import screen
from engine.report.exhibits import Chart
from pages.frame import draw


def bars(chart: Chart, height: int = 330) -> None:
    draw.chart(chart.title, screen.bars(chart, height))


def side_by_side(charts: Sequence[Chart], height: int = 330) -> None:
    for column, chart in zip(st.columns(max(len(charts), 1)), charts, strict=False):
        with column:
            bars(chart, height)
