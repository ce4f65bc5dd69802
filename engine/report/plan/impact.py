"""What social shortfall and lost demand stand for: jobs, orders in less developed regions, and demand met."""

from collections.abc import Mapping
from statistics import fmean
from typing import Any, NamedTuple

from engine.report.style import words
from engine.scenario import Scenario

HEADINGS = ("Jobs", "Orders in less developed regions", "Demand met (%)")


class Impact(NamedTuple):
    """`jobs` and `orders` are None where the scenario has no figures for them."""

    jobs: float | None
    orders: int | None
    met: float
    by_value: bool

    @property
    def cells(self) -> tuple[float | None, ...]:
        """Under `HEADINGS`."""
        return self.jobs, self.orders, 100 * self.met

    def behind(self, name: str) -> list[str]:
        """The words that go beside an objective."""
        if name == "lost_demand":
            return [f"{words.percent(self.met)} of demand met{' by value' if self.by_value else ''}"]
        said = []
        if name == "social" and self.jobs is not None:
            said.append(f"{words.number(self.jobs, int(self.jobs < 100))} jobs")
        if name == "social" and self.orders is not None:
            said.append(f"{words.count(self.orders, 'order')} in less developed regions")
        return said


def impact(scenario: Scenario, data: Mapping[str, Any]) -> Impact:
    """From a plan's data. An order is a period's purchase from a supplier, or a machine's period on a site."""
    rates = {machine.id: machine.jobs_per_hour for machine in scenario.machines}
    jobs = sum(
        rates[row["machine"]] * (row["regular_hours"] + row["overtime_hours"] - row.get("move_hours", 0))
        for row in data["assignments"]
    )
    places = {site.id: site.development for site in scenario.sites if site.economic_value}
    places |= {supplier.id: supplier.development for supplier in scenario.suppliers if supplier.economic_value}
    mean = fmean(places.values()) if places else 0
    behind = {name for name, development in places.items() if development < mean - 1e-9}
    ordered = [row["site"] for row in data["assignments"]] + [row["supplier"] for row in data["orders"]]
    return Impact(
        jobs if any(rates.values()) else None,
        sum(place in behind for place in ordered) if behind else None,
        *words.share_met(scenario, data["demand"]),
    )
