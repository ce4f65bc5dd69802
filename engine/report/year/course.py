"""The year period by period: actual and forecast columns, under the approved plan's line."""

from collections.abc import Callable, Iterator

import plotly.graph_objects as go

from engine.analysis.year.account import Account, Key
from engine.analysis.year.tracking import Year
from engine.report.style import theme


def charts(year: Year) -> Iterator[tuple[str, go.Figure]]:
    """Each with its title."""
    yield "Cut", _chart(year, "m³", lambda account, period: account.total(Key("cut"), [period]))
    if year.approved.keys("stock") or year.forecast.keys("stock"):
        yield "Closing stock", _chart(year, "m³", lambda account, period: account.total(Key("stock"), [period]))
    if not year.other_currency:
        yield "Profit", _chart(year, year.approved.currency, _profit)


def _profit(account: Account, period: str) -> float:
    return sum(line.profit for line in account.money if line.period == period)


def _chart(year: Year, unit: str, amount: Callable[[Account, str], float]) -> go.Figure:
    def points(account: Account) -> dict[str, object]:
        figures = [amount(account, period) for period in account.periods]
        return {"x": theme.texts(account.periods), "y": figures, "hovertemplate": "%{x}: %{y:,.0f}"}

    figure = theme.figure(y=unit, height=250)
    for name, account, colour in (("Actual", year.actual, theme.GREEN), ("Forecast", year.rest, "#a9cdbd")):
        if account.periods:
            figure.add_bar(**points(account), name=name, marker_color=colour)
    figure.add_scatter(**points(year.approved), name="Approved", mode="lines+markers", line_color=theme.INK)
    figure.update_xaxes(type="category", categoryarray=theme.texts(year.approved.periods), showgrid=False)
    return figure.update_yaxes(rangemode="tozero").update_layout(showlegend=True)
