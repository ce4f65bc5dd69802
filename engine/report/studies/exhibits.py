"""The studies' charts for the workbook and the deck."""

from collections.abc import Mapping, Sequence

from engine.analysis import prices
from engine.analysis.comparison import Comparison
from engine.analysis.pareto import Plans, Point
from engine.analysis.sensitivity import Runs
from engine.report.exhibits import Chart, Scatter, Series, distinct, sums, table_of
from engine.report.plan import frames
from engine.report.studies import fronts, tornadoes
from engine.report.style import theme, words
from engine.report.style.measure import shortened
from engine.scenario import Scenario


def front(
    found: Plans, name: str, names: fronts.Names, scenario: Scenario, chosen: int, beside: Sequence[Point] = ()
) -> Scatter:
    places, knee, points = fronts.places(found), prices.knee(found, name), (*found.points, *beside)
    rows = {point.number: range(at, at + 1) for at, point in enumerate(points)}

    def label(number: int) -> str:
        if number < 0 or (number in names and len(points) <= 6):  # among more, a name would cover its neighbours
            return shortened(names[number], 20)
        return str(places[number]) * (number in names or len(points) <= 30)

    marked = {knee.point.number: ("Knee", theme.ORANGE)} if knee else {}
    marked |= {chosen: ("This plan", theme.BLUE)} if chosen else {}
    return Scatter(
        f"Profit against {words.spoken(name)}",
        fronts.table(found.model_copy(update={"points": points}), names, scenario),
        (1 + frames.OBJECTIVES.index(name), 1),
        [label(point.number) for point in points],
        [("Plans", theme.GREEN, range(len(points)))]
        + [(title, colour, rows[number]) for number, (title, colour) in marked.items()],
    )


def tornado(found: Runs, currency: str, most: int | None = None) -> Chart:
    """Each parameter's lowest and highest change. A side with no plan is blank, and named."""
    rows, pale = [], []
    for parameter, runs in list(tornadoes.bars(found, "profit").items())[:most]:
        lower, higher = tornadoes.ends(runs)
        said = ", ".join(tornadoes.side(run) for run in (lower, higher) if run)
        moves = (run and tornadoes.move(found, run, "profit") for run in (lower, higher))
        rows.append((f"{tornadoes.title(parameter)} ({said})", *moves))
        pale.append([not (run and tornadoes.is_proven(found, run)) for run in (lower, higher)])
    digits = {f"Lower input ({currency})": 0, f"Higher input ({currency})": 0}
    series = [
        Series(at + 1, colour, [faint if row[at] else colour for row in pale])
        for at, (colour, faint) in enumerate(((theme.ORANGE, "#eebf99"), (theme.BLUE, "#99c7e0")))
    ]
    return Chart("Change in profit (pale: within the solver's gap)", "", table_of(["Parameter"], digits, rows), series)


def bridge(comparisons: Mapping[str, Comparison], currency: str) -> Chart:
    """The items that moved, with a column for each plan. It sums to the change in profit."""
    amounts = [sums(c.bridge, "item", "amount") for c in comparisons.values()]
    listed = dict.fromkeys(item for each in amounts for item in each)
    items = [item for item in listed if item == "revenue" or any(abs(each[item]) > 1e-6 for each in amounts)]
    first, *labels = distinct(["Item", *(f"{name} ({currency})" for name in comparisons)])
    rows = [(words.title(item), *(each[item] for each in amounts)) for item in items]
    palette = theme.SUPPLIER_COLOURS
    series = [Series(at + 1, palette[at % len(palette)]) for at in range(len(labels))]
    if len(series) == 1:
        series = [Series(1, theme.BLUE, [theme.BLUE if amounts[0][item] > 0 else theme.ORANGE for item in items])]
    table = table_of([first], dict.fromkeys(labels, 0), rows, totals=labels)
    return Chart("What moves the profit", currency, table, series)
