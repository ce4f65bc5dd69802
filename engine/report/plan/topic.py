"""One part of a plan, in the form that the page, the workbook, the deck and the terminal all show."""

from typing import NamedTuple

from engine.report.exhibits import Chart
from engine.report.plan.frames import Table


class Topic(NamedTuple):
    """A finding and the short table behind it. `detail` is the long one, with its own title.

    `title` and that of the detail name sheets, so neither may be the name of a scenario's table.
    """

    title: str
    finding: str
    table: Table
    note: str = ""
    chart: Chart | None = None
    detail: tuple[str, Table] | None = None
    is_idle: bool = False  # the plan makes no use of it, so it gets no slide
