"""The crews' pack: a cover, and each crew's stands in order. It holds no money."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from engine.plan import Plan
from engine.report.exhibits import Sheet, table_of
from engine.report.packs import roads
from engine.report.plan import destinations, schedule, scope
from engine.report.plan.destinations import Fates
from engine.report.plan.frames import Table
from engine.report.plan.schedule import Crew, Stay
from engine.report.style import words
from engine.scenario.cargoes import CHIPS
from engine.scenario.chain import chain_of

_COLUMNS = (
    *("Stop", "Site", "Periods", "First day", "Last day", "Latitude", "Longitude", "Hours"),
    *("Assortment", "Volume (m³)", "Goes to", "Road", "Road closed"),
)
_DIGITS = {"Stop": 0, "Latitude": 5, "Longitude": 5, "Hours": 1, "Volume (m³)": 0}
_SHOWN = 0.5  # less than this goes nowhere worth naming


def sheets(plan: Plan) -> Iterator[Sheet]:
    """The cover has a row for each of the others, in their order."""
    crews, fates = schedule.crews(plan), destinations.fates(plan)
    yield _cover(plan, crews)
    for crew in crews:
        table, site = _table(plan, crew, fates), words.site(plan.scenario)
        note = (
            "Hours include the move there." * crew.machine.moves,
            schedule.basis(plan),
            "While a road is closed, work goes on but no wood leaves."
            if "Road closed" in table.labels
            else f"No {site}'s road is closed during or after its work.",
        )
        finding = _finding(crew.name, f"works {words.count(_sites(crew), site)}", [crew])
        yield Sheet(crew.name, table, finding, " ".join(filter(None, note)), grouped=True)


def _sites(*crews: Crew) -> int:
    return len({stop.site for crew in crews for stop in crew.stops})


def _finding(who: str, does: str, crews: list[Crew]) -> str:
    stops = [stop for crew in crews for stop in crew.stops]
    hours = words.count(round(sum(stop.hours for stop in stops)), "hour")
    kinds = {crew.machine.kind for crew in crews}
    volume = f" for {words.number(sum(stop.volume for stop in stops))} m³" * (len(kinds) == 1)
    return f"{who} {does}: {hours}{volume}{' of chips' * (kinds == {'chipper'})}"


def _cover(plan: Plan, crews: list[Crew]) -> Sheet:
    scenario, rows = plan.scenario, []
    for crew in crews:
        first, last = crew.stops[0], crew.stops[-1]
        when = _day(first.first_day) or first.period, _day(last.last_day) or last.period
        hours, volume = sum(stop.hours for stop in crew.stops), sum(stop.volume for stop in crew.stops)
        is_chipper = crew.machine.kind == "chipper"
        volumes = (None, volume) if is_chipper else (volume, None)
        rows.append((crew.name, first.site, *when, _sites(crew), hours, *volumes))
    digits = dict.fromkeys(("Sites", "Hours", "Cut (m³)", "Chips (m³)"), 0)
    table = table_of(["Machine", "Starts on", "From", "To"], digits, rows, list(digits)[1:]).without_blanks()
    noun, idle = words.machine(scenario), [crew.name for crew in schedule.crews(plan, idle=99) if not crew.stops]
    does = f"work{'s' * (len(crews) == 1)} {words.count(_sites(*crews), words.site(scenario))}"
    finding = _finding(words.count(len(crews), noun), does, crews) if crews else f"No {noun} works in this plan"
    note = f"Each {noun} has a sheet of its own." * bool(crews) + f" No work for {words.some(idle)}." * bool(idle)
    return Sheet(f"{noun.capitalize()}s", table.in_terms(scenario), finding, note.strip())


def _table(plan: Plan, crew: Crew, fates: Fates) -> Table:
    """A row for each assortment of each stop. What holds for the whole stop is in its first."""
    chain, rows = chain_of(plan.scenario), []
    for stay in crew.stays:
        site = chain.sites[stay.site]
        whole = {
            "Periods": None if scope.has_dates(plan.scenario) else stay.periods,
            "First day": _day(stay.first_day),
            "Last day": _day(stay.last_day),
            "Latitude": site.lat,
            "Longitude": site.lon,
            "Hours": stay.hours,
            "Road": roads.name(chain, site.id),
            "Road closed": roads.closed(chain, site.id, stay.stops[0].period),
        }
        shares = {name: part.share for name, part in chain.yields[site.id].items() if part.share}
        for at, (cargo, share) in enumerate(({CHIPS: 1} if crew.machine.kind == "chipper" else shares).items()):
            cells = {
                "Stop": stay.number,
                "Site": site.id,
                "Assortment": words.cargo(cargo),
                "Volume (m³)": share * stay.volume,
                "Goes to": _goes_to(stay, cargo, share, fates),
            }
            rows.append([(cells if at else whole | cells).get(label) for label in _COLUMNS])
    table = table_of(_COLUMNS, {}, rows)._replace(digits=_DIGITS, totals=("Hours", "Volume (m³)"))
    return table.without_blanks().in_terms(plan.scenario)


def _goes_to(stay: Stay, cargo: str, share: float, fates: Fates) -> str:
    """Crews on one site in one period share its destinations by their volumes."""
    amounts: Counter[str] = Counter()
    for stop in stay.stops:
        fate = fates.get((stop.site, cargo, stop.period), {})
        amounts.update({to: share * stop.volume * amount / sum(fate.values()) for to, amount in fate.items()})
    named = [(to, amount) for to, amount in amounts.most_common() if amount >= _SHOWN] or amounts.most_common(1)
    return "\n".join(f"{to}: {words.number(amount)} m³" if named[1:] else to for to, amount in named)


def _day(text: str | None) -> date | None:
    return date.fromisoformat(text) if text else None
