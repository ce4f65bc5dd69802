"""The year so far: the approved plan, the actuals and the forecast, for the page, the workbook and the deck."""

from collections.abc import Iterator

from engine.analysis.year.tracking import Year
from engine.report.plan.topic import Topic
from engine.report.year import bridge, obligations, result


def topics(year: Year) -> Iterator[Topic]:
    """The first sums up the year. Those after it are there only if they have something to say."""
    yield result.topic(year)
    yield from filter(None, (bridge.topic(year), obligations.deliveries(year), obligations.quotas(year)))
