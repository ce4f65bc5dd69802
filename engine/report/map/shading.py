"""The colours of the stands on a map: by period of cut, by crew or by margin."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from engine.analysis.why.margins import margins
from engine.plan import Plan
from engine.report.exhibits import round_step, table_of
from engine.report.plan import schedule
from engine.report.plan.frames import Table
from engine.report.style import theme, words

PERIOD, CREW, MARGIN = "Period of cut", "Crew", "Margin"
UNCUT = "Not cut"
_EARLY_TO_LATE = ("#fde725", "#7ad151", "#22a884", "#2a788e", "#414487", "#440154")  # viridis
_LOW_TO_HIGH = ("#c6dbef", "#9ecae1", "#6baed6", "#3182bd", "#08519c", "#08306b")  # ColorBrewer's Blues
_OUTLIERS = 0.05  # the share of the stands at each end that does not stretch the bands of margin


class Band(NamedTuple):
    """A line of the key, and the stands that have its colour."""

    name: str
    colour: str
    sites: Sequence[str]


class Shading(NamedTuple):
    """Only stands that are cut are in a band. `notes` say, by site, what put it there."""

    title: str
    bands: Sequence[Band]
    notes: Mapping[str, str]
    rule: str

    @property
    def colours(self) -> dict[str, str]:
        return {site: band.colour for band in self.bands for site in band.sites}


def shading(plan: Plan, by: str) -> Shading:
    found = CHOICES[by](plan)
    return found._replace(bands=[band for band in found.bands if band.sites])


def cuts(plan: Plan, by: str) -> dict[str, dict[str, float]]:
    """For each site that is cut, the volume by "period" or by "crew", in the plan's order."""
    found: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    stops = [stop for crew in schedule.crews(plan) if crew.machine.kind == "harvester" for stop in crew.stops]
    for stop in sorted(stops, key=lambda stop: stop.start):
        if stop.volume > 0:
            found[stop.site][getattr(stop, by)] += stop.volume
    return dict(found)


def largest(volumes: Mapping[str, float]) -> str:
    return max(volumes, key=volumes.__getitem__)


def site_margins(plan: Plan) -> dict[str, float]:
    """By site: the revenue from its wood, less the costs on the way."""
    return {line.name: line.profit for line in margins(plan).by["site"] if line.allocated}


def _by_period(plan: Plan) -> Shading:
    """Neighbouring periods share a colour where there are too many to tell apart."""
    periods, volumes = plan.scenario.periods, cuts(plan, "period")
    size = math.ceil(len(periods) / len(_EARLY_TO_LATE))
    spans = [periods[start : start + size] for start in range(0, len(periods), size)]
    main = {site: largest(own) for site, own in volumes.items()}
    bands = [
        Band(words.span(span[0], span[-1]), colour, [site for site, period in main.items() if period in span])
        for span, colour in zip(spans, _spread(_EARLY_TO_LATE, len(spans)), strict=True)
    ]
    notes = {site: f"Cut in {words.some(list(own), 4)}" for site, own in volumes.items()}
    return Shading(PERIOD, bands, notes, "A stand has the colour of the period in which most of it is cut.")


def _by_crew(plan: Plan) -> Shading:
    """Crews share a colour where there are more crews than colours."""
    volumes, colours = cuts(plan, "crew"), schedule.colours(plan)
    main = {site: largest(own) for site, own in volumes.items()}
    at_work, bands = set(main.values()), []
    for colour in theme.CREW_COLOURS:
        names = [crew for crew in colours if colours[crew] == colour and crew in at_work]
        bands.append(Band(words.some(names, 2), colour, [site for site, crew in main.items() if crew in names]))
    notes = {site: f"Cut by {words.some(list(own), 3)}" for site, own in volumes.items()}
    return Shading(CREW, bands, notes, "A stand has the colour of the crew that cuts most of it.")


def _by_margin(plan: Plan) -> Shading:
    """Per m³, so that a large stand is not favoured."""
    earned, currency = site_margins(plan), plan.scenario.currency
    per_m3 = {use.site: earned.get(use.site, 0) / use.cut for use in plan.sites if use.cut > 0}
    bands = [Band("A loss", theme.ORANGE, [site for site, margin in per_m3.items() if margin < 0])]
    if gains := sorted(margin for margin in per_m3.values() if margin >= 0):
        borders = _borders(gains)
        for low, high, colour in zip(
            borders, [*borders[1:], math.inf], _spread(_LOW_TO_HIGH, len(borders)), strict=True
        ):
            name = f"{low:,g} or more" if high == math.inf else f"{low:,g} to {high:,g}"
            bands.append(Band(name, colour, [site for site, margin in per_m3.items() if low <= margin < high]))
    notes = {site: f"Margin: {currency} {margin:,.2f} per m³" for site, margin in per_m3.items()}
    rule = "A stand's margin is the revenue from its wood, less its lease and the costs on the way."
    return Shading(f"{MARGIN} ({currency}/m³)", bands, notes, rule)


def _borders(gains: Sequence[float]) -> list[float]:
    """The lower end of each band, from 0 and then in round steps. `gains` are in order."""
    skipped = int(_OUTLIERS * len(gains))
    low, high = gains[skipped], gains[-1 - skipped]
    step = round_step(max(high - low, 0.05 * high, 0.05))
    return [0, *(step * number for number in range(int(low // step) + 1, int(high // step) + 1))]


def _spread(colours: Sequence[str], count: int) -> list[str]:
    """So many of them, from the whole range."""
    if count == 1:
        return [colours[len(colours) // 2]]
    return [colours[round(number * (len(colours) - 1) / (count - 1))] for number in range(count)]


def finding(plan: Plan) -> str:
    """Something must be cut."""
    by_site, scenario = cuts(plan, "period"), plan.scenario
    periods = [period for period in scenario.periods if any(period in own for own in by_site.values())]
    when = f"from {periods[0]} to {periods[-1]}" if periods[1:] else f"in {periods[0]}"
    return f"The plan cuts {words.count(len(by_site), words.site(scenario))} {when}"


def table(plan: Plan, found: Shading) -> Table:
    cut = {use.site: use.cut for use in plan.sites}
    rows = [(band.name, len(band.sites), sum(cut[site] for site in band.sites)) for band in found.bands]
    return table_of([found.title], {"Stands": 0, "Their cut (m³)": 0}, rows)


CHOICES: dict[str, Callable[[Plan], Shading]] = {PERIOD: _by_period, CREW: _by_crew, MARGIN: _by_margin}
