"""The dates of a scenario's periods, which follow each other from its first day."""

from contextlib import suppress
from datetime import date, datetime, timedelta

from engine.scenario.schema import Scenario

DAYS = {"day": 1, "week": 7, "fortnight": 14}
MONTHS = {"month": 1, "quarter": 3, "year": 12}
LAST_START = 28  # the last day that every month has


def after(start: date, length: str, periods: int) -> date:
    """The day that lies so many periods later."""
    if length in DAYS:
        return start + timedelta(days=periods * DAYS[length])
    year, month = divmod(12 * start.year + start.month - 1 + periods * MONTHS[length], 12)
    return start.replace(year=year, month=month + 1)


def borders(scenario: Scenario) -> list[date]:
    """The first day of each period, and then the day after the last. Empty where the scenario has no dates."""
    first, length = scenario.settings.first_day, scenario.settings.period_length
    if first is None or length is None:
        return []
    return [after(date.fromisoformat(first), length, number) for number in range(len(scenario.periods) + 1)]


def named(period: str) -> tuple[str, date] | None:
    """The length and the first day that a name states in full: 2027-W05, May 2027, 2027-05, Q2 2027 or 2027."""
    quarters = {f"Q{number + 1} ": f"{3 * number + 1} " for number in range(4)}
    readings = (
        ("week", f"{period} 1", "%G-W%V %u"),
        *(("month", period, form) for form in ("%b %Y", "%B %Y", "%Y-%m")),
        ("quarter", quarters.get(period[:3], "?") + period[3:], "%m %Y"),
        ("year", period, "%Y"),
    )
    for length, text, form in readings:
        with suppress(ValueError):
            return length, datetime.strptime(text, form).date()
    return None
