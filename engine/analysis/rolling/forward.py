"""The scenario that is left once some periods have passed."""

import calendar
import re
from collections.abc import Sequence
from decimal import ROUND_CEILING, Context, Decimal
from itertools import count
from typing import Any, NamedTuple

from engine.analysis.rolling import crews, obligations
from engine.analysis.rolling.past import DATED, Past, tidy
from engine.scenario import Scenario, dates, from_data, limits
from engine.scenario.chain import Chain, chain_of
from engine.scenario.problems import refusal, shown

Data = dict[str, Any]


class Copy(NamedTuple):
    """A new period at the end, with the demand, availability and supplier prices of an earlier one."""

    name: str
    source: str


def rolled(scenario: Scenario, past: Past, added: Sequence[Copy] = ()) -> Scenario:
    """With `past` as it was planned, the rest of that plan keeps every rule of the result."""
    data, chain = scenario.to_data(), chain_of(scenario)
    _periods(data, past.periods, added)
    if days := dates.borders(scenario):
        data["settings"]["first_day"] = days[len(past.periods)].isoformat()
    _sites(data, past)
    _stocks(data, chain, past)
    _network(data, chain, past)
    _budgets(data, chain, past, len(added))
    data["quotas"] = obligations.quotas_left(chain, past, has_added=bool(added))
    stem = scenario.name.removesuffix(f" from {scenario.periods[0]}") or "Plan"
    data["name"] = f"{stem} from {data['periods'][0]}"[: limits.NAME_LENGTH]
    _work_in_hand(data, chain, Chain(from_data(data)), past)
    return from_data(data)


def next_period(periods: Sequence[str]) -> str:
    """A name to suggest after the last of these: August after July, 2028-01 after 2027-12, Week 9 after Week 8."""
    last = guess = periods[-1]
    for months in (list(calendar.month_abbr)[1:], list(calendar.month_name)[1:]):
        if last in months and (last != "May" or set(periods) <= set(months)):
            guess = months[(months.index(last) + 1) % 12]
    if found := re.fullmatch(r"(\d{4})-12", last):
        guess = f"{int(found[1]) + 1}-01"
    elif found := re.fullmatch(r"(.*?)(\d{1,9})", last):
        guess = found[1] + str(int(found[2]) + 1).zfill(len(found[2]))
    names = (guess if number == 1 else f"{guess} ({number})" for number in count(1))
    return next(name for name in names if name not in periods)


def _rounded_up(budget: float) -> float:
    """A budget as a person would write it: whole, or to four figures. Up, so that the old plan still meets it."""
    exact = Decimal(f"{max(budget, 0):.7f}")
    return float(Context(prec=max(exact.adjusted() + 1, 4), rounding=ROUND_CEILING).plus(exact))


def _periods(data: Data, gone: Sequence[str], added: Sequence[Copy]) -> None:
    for at, copy in enumerate(added):
        if not copy.name or copy.name in (*data["periods"], *(other.name for other in added[:at])):
            raise refusal(f'Give each added period a name that no other period has or had, not "{shown(copy.name)}".')
    data["periods"] = [*data["periods"][len(gone) :], *(copy.name for copy in added)]
    if not data["periods"]:
        raise refusal(f"{gone[-1]} is the last period, so none would be left. Choose an earlier one, or add periods.")
    if data.get("settings", {}).get("frozen_through") in gone:
        del data["settings"]["frozen_through"]
    tiers = data.get("supplier_tiers", [])
    for table in DATED:
        rows = data.get(table, [])
        copies = [row | {"period": c.name} for c in added for row in rows if row.get("period") == c.source]
        data[table] = [row for row in rows if row.get("period") not in gone] + ([] if table == "placements" else copies)
    priced = {row["supplier"] for row in data["supplier_tiers"]}
    for name, last in {row["supplier"]: row["period"] for row in tiers if row["supplier"] not in priced}.items():
        # Its offers have all run out, but a supplier needs tiers: it keeps them, and is not available.
        data["supplier_tiers"] += [
            r | {"period": None} for r in tiers if (r["supplier"], r.get("period")) == (name, last)
        ]
        data["availability"] = [row for row in data["availability"] if row["item"] != name]
        data["availability"] += [{"item": name, "period": period, "share": 0} for period in data["periods"]]


def _sites(data: Data, past: Past) -> None:
    stocked = {place for (place, _), stock in past.stocks.items() if tidy(stock)}
    for site in data["sites"]:
        if site["id"] in past.worked:
            site |= {"volume": tidy(site["volume"] - past.cut[site["id"]]), "lease_cost": 0, "lease": "always"}
        if site["id"] in stocked:
            site["lease"] = "always"
        if site.get("cut_by") in past.periods:
            site |= {"cut_by": None, "lease": "always"}


def _network(data: Data, chain: Chain, past: Past) -> None:
    built = {road for site in past.worked | past.hauled for road in chain.roads_to[site]}
    for road in (road for road in data.get("roads", []) if road["id"] in built):
        road["cost"] = 0
    for place in (place for place in (*data["plants"], *data.get("terminals", [])) if place["id"] in past.open):
        place["open"] = "always"


def _work_in_hand(data: Data, old: Chain, new: Chain, past: Past) -> None:
    """Finished sites, missed deadlines and the crews' starts. They depend on what the machines can do in `new`."""
    finished = crews.finished(old, new, past)
    for site in data["sites"]:
        if site["id"] in finished:
            site |= {"volume": 0, "cut_by": None}
        elif site["volume"] and old.sites[site["id"]].cut_by in past.periods:
            site["cut_by"] = obligations.next_deadline(new, site["id"])
    data["placements"] = [row for row in data["placements"] if row["site"] not in finished]
    machines = {row["id"]: row for row in data["machines"]}
    for crew, (site, period) in crews.starts(old, new, past).items():
        machines[crew]["start_site"] = site
        if period and (crew, site, period) not in new.placed:
            data["placements"].append({"machine": crew, "site": site, "period": period})


def _stocks(data: Data, chain: Chain, past: Past) -> None:
    """A terminal with rows in intakes takes only their cargoes, so one that had none gets a row for each."""
    plants = {row["id"]: row for row in data["plants"]}
    rows = {(row["site"], row["assortment"]): row for row in data.setdefault("yields", [])}
    rows |= {(row["plant"], row["cargo"]): row for row in data.setdefault("intakes", [])}
    for place, store in chain.stores.items():
        stocks = {wood: tidy(past.stocks.get((place, wood), 0)) for wood in store.opening}
        for wood, stock in stocks.items() if stocks != store.opening else ():
            if (place, wood) in rows:
                rows[place, wood]["opening_stock"] = stock
            elif place in plants:
                plants[place]["opening_stock"] = stock
            elif place not in chain.sites:
                data["intakes"].append({"plant": place, "cargo": wood, "opening_stock": stock})
            elif stock:
                share = chain.yields[place][wood].share
                data["yields"].append({"site": place, "assortment": wood, "share": share, "opening_stock": stock})


def _budgets(data: Data, chain: Chain, past: Past, added: int) -> None:
    """The social budget is a shortfall on average: it is set to what the periods left must keep to for the whole to."""
    budgets = data.setdefault("budgets", {})
    for name in ("co2", "lost_demand"):
        if name in budgets:
            budgets[name] = _rounded_up(budgets[name] - getattr(past, name))
    before, after = len(chain.periods), len(data["periods"])
    for name in ("jobs_scale", "development_scale"):
        if data.get("settings", {}).get(name):
            data["settings"][name] *= after / before
    if "social" in budgets:
        most = bool(chain.jobs_scale) + bool(chain.development_scale)
        owed = (most - budgets["social"]) * (before + added) - (most - past.social) * before
        budgets["social"] = _rounded_up(most - max(owed, 0) / after)
