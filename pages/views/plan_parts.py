"""What the views of a plan share."""

from engine.report import screen
from engine.report.exhibits import Chart
from pages.frame import draw


def bars(chart: Chart, height: int = 330) -> None:
    draw.chart(chart.title, screen.bars(chart, height))
