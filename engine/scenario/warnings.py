"""Things in a valid scenario that are probably mistakes."""

from calendar import month_abbr, month_name
from collections import defaultdict
from collections.abc import Iterator
from datetime import timedelta
from itertools import pairwise

from engine.scenario import dates
from engine.scenario.cargoes import CHIPS
from engine.scenario.chain import Chain, chain_of
from engine.scenario.lookalikes import folded
from engine.scenario.plausibility import misplaced, unusual
from engine.scenario.problems import Problem
from engine.scenario.schema import Scenario
from engine.scenario.sheets import cell_text

_FAR_ABOVE = 2.0  # demand over capacity


def warnings_for(scenario: Scenario) -> tuple[Problem, ...]:
    """Warnings do not stop a solve."""
    chain = chain_of(scenario)
    checks = (
        unusual,
        misplaced,
        _unreached,
        _unmeasured,
        _unfuelled,
        _untaken,
        _ignored,
        _homeless,
        _split_groups,
        _undeliverable,
        _misdated,
        _stock_values,
        _short_of_capacity,
    )
    return tuple(problem for check in checks for problem in check(chain))


def _misdated(chain: Chain) -> Iterator[Problem]:
    """The first period whose name says other dates than it gets, as after the one before it was deleted."""
    months = {name: number for names in (month_abbr, month_name) for number, name in enumerate(names)}
    for period, (start, end) in zip(chain.periods, pairwise(dates.borders(chain.scenario)), strict=False):
        last, stated = end - timedelta(days=1), dates.named(period)
        if stated:
            fits = stated[1] <= last and start < dates.after(stated[1], stated[0], 1)
        else:
            fits = period not in months or months[period] in (start.month, last.month)
        if not fits:
            advice = f"This makes {period} run from {start} to {last}. Correct it or the period length."
            yield Problem(advice, "settings", field="first_day", value=chain.settings.first_day)
            return


def _unreached(chain: Chain) -> Iterator[Problem]:
    reached: set[tuple[str, str]] = set()
    for origin, destination, cargo in chain.lanes:
        if origin not in chain.terminals or (origin, cargo) in reached or chain.stores[origin].opening[cargo]:
            reached.add((destination, cargo))
    wanted = {key[:2] for key in chain.sales}
    for row, name in enumerate(chain.customers, 1):
        buys = chain.cargoes.takes[name]
        for product in [product for product in buys if (name, product) in wanted] or buys:
            if (name, product) not in reached:
                fleet = "" if chain.cargoes.fleet_of(product) == product else " logs"
                what = f" with {product}, so that" if buys[1:] else ", so its"
                advice = (
                    f"No lane reaches this customer{what} demand is lost. Give it coordinates or a row in lanes, "
                    f"and check that {product} has a source and{fleet} a row in trucks."
                )
                yield Problem(advice, "customers", row, "id", name, name)


def _unmeasured(chain: Chain) -> Iterator[Problem]:
    """Once some lanes are measured by road, those that still rest on a straight line."""
    rows = chain.scenario.lanes
    if all(row.filled_km is None for row in rows):
        return
    given = {(row.origin, row.destination) for row in rows if row.km is not None or row.cost is not None}
    lanes = (key[:2] for key, lane in chain.lanes.items() if lane.km and key[:2] not in given)
    if left := list(dict.fromkeys(lanes)):
        named = ", ".join(f"{origin} to {destination}" for origin, destination in left[:3])
        more = f" and {len(left) - 3:,} more" * (len(left) > 3)
        advice = (
            f"Other lanes are measured by road, but a straight line × {chain.settings.road_factor:g} is used for "
            f"{named}{more}. Measure again, type the km, or close the lane."
        )
        yield Problem(advice, "lanes")


def _unfuelled(chain: Chain) -> Iterator[Problem]:
    fuelled = {
        lane.destination
        for lane in chain.lanes.values()
        if chain.heat.get(lane.cargo)
        and (chain.plants[lane.origin].byproduct_ratio if lane.truck else chain.suppliers[lane.origin].capacity)
    }
    for row, plant in enumerate(chain.plants.values(), 1):
        if plant.energy_per_unit and plant.id not in fuelled:
            advice = (
                "This plant needs energy and has no source of pellets or by-product, so it can make nothing. "
                "Add a supplier with a lane to it."
            )
            yield Problem(advice, "plants", row, "energy_per_unit", f"{plant.energy_per_unit:g}", plant.id)


def _untaken(chain: Chain) -> Iterator[Problem]:
    """Once for each assortment, at its first row of yields. Plain logs from a site without rows count too."""
    taken = {cargo for place in (*chain.plants, *chain.customers) for cargo in chain.cargoes.takes[place]}
    taken |= {name for name, grades in chain.cargoes.grades.items() if not taken.isdisjoint(grades)}
    rows = {(row.site, row.assortment): number for number, row in enumerate(chain.scenario.yields, 1)}
    effect = (
        "it is discarded or stored"
        if chain.settings.discard_cost is not None
        else "the cut stops once the roadside is full"
    )
    for number, (site, parts) in enumerate(chain.yields.items(), 1):
        for name in [name for name, part in parts.items() if part.share and name not in taken]:
            taken.add(name)
            advice = f"No plant or customer takes {name}, so {effect}. Add a buyer or an intake for it."
            if (site, name) in rows:
                yield Problem(advice, "yields", rows[site, name], "assortment", name, f"{site}, {name}")
            else:
                yield Problem(f"This site has no yields, so it gives logs. {advice}", "sites", number, "id", site, site)


def _ignored(chain: Chain) -> Iterator[Problem]:
    for row, machine in enumerate(chain.machines.values(), 1):
        for field in ("move_hours", "move_cost"):
            if not machine.moves and (value := getattr(machine, field)):
                advice = "This is ignored, because the machine does not move. Set moves to true, or clear this."
                yield Problem(advice, "machines", row, field, f"{value:g}", machine.id)
    for table, field in (("machines", "start_site"), ("sites", "in_parts")) if not chain.settings.one_go else ():
        rows = [(n, row) for n, row in enumerate(getattr(chain.scenario, table), 1) if getattr(row, field)]
        for number, first in rows[:1]:
            more = f" So is that of {len(rows) - 1:,} more." * (len(rows) > 1)
            advice = f"This is ignored, because one_go is off.{more} Turn one_go on in the settings, or clear this."
            yield Problem(advice, table, number, field, cell_text(getattr(first, field)), first.id)
    for row, truck in enumerate(chain.trucks.values(), 1):
        if truck.haulier and (truck.owned or truck.max_hired or chain.truck_tiers(truck.cargo)):
            advice = (
                "A haulier takes any number of loads, so this row's fleet and tiers are ignored. Clear them, or this."
            )
            yield Problem(advice, "trucks", row, "haulier", "true", truck.cargo)


def _homeless(chain: Chain) -> Iterator[Problem]:
    """Once, at the first site that is off the map."""
    off_map = [(row, site.id) for row, site in enumerate(chain.sites.values(), 1) if site.lat is None]
    if off_map and any(machine.lat is not None for machine in chain.machines.values()):
        (row, name), more = off_map[0], f" So do {len(off_map) - 1:,} more." * (len(off_map) > 1)
        advice = f"This site has no coordinates, so it counts as 0 km from every machine's home.{more} Add them."
        yield Problem(advice, "sites", row, "lat", None, name)


def _undeliverable(chain: Chain) -> Iterator[Problem]:
    for row, quota in enumerate(chain.scenario.quotas, 1):
        if quota.measure == "delivered" and quota.cargo not in (takes := chain.cargoes.takes[quota.place or ""]):
            advice = f"{quota.place} takes no {quota.cargo}, so the amount is always 0. It takes {', '.join(takes)}."
            yield Problem(advice, "quotas", row, "cargo", quota.cargo, quota.id)


def _split_groups(chain: Chain) -> Iterator[Problem]:
    """Once for each further spelling of a group, at its first site."""
    spellings: dict[str, str] = {}
    rows = {name: row for row, name in enumerate(chain.sites, 1)}
    for group, (site, *_) in chain.groups.items():
        if (other := spellings.setdefault(folded(group).rstrip("."), group)) != group:
            advice = f'This looks like "{other}", but is another group. A quota on one misses the other.'
            yield Problem(advice, "sites", rows[site], "group", group, site)


def _stock_values(chain: Chain) -> Iterator[Problem]:
    """Values at which the plan would make money from nothing."""
    for number, row in enumerate(chain.scenario.assortments, 1):
        if (lower := chain.stock_values.get(row.downgrade or "", 0)) > row.stock_value:
            advice = (
                f"This has the higher stock value ({lower:,.10g} against {row.stock_value:,.10g}), so the plan gains "
                "by downgrading what it keeps. Check both values."
            )
            yield Problem(advice, "assortments", number, "downgrade", row.downgrade, row.id)
        sellers = {supplier.id for supplier in chain.suppliers.values() if supplier.cargo == row.id}
        prices = [(tier.price, tier.supplier) for tier in chain.scenario.supplier_tiers if tier.supplier in sellers]
        if prices and row.stock_value > min(prices)[0]:
            price, seller = min(prices)
            advice = f"{seller} sells this wood for {price:,.10g}, so the plan may buy it only to keep it. Lower this."
            yield Problem(advice, "assortments", number, "stock_value", f"{row.stock_value:g}", row.id)


def _short_of_capacity(chain: Chain) -> Iterator[Problem]:
    wanted: dict[str, float] = defaultdict(float)
    for (_, name, _), sale in chain.sales.items():
        wanted[name] += sale.target
    capacity: dict[str, float] = defaultdict(float)
    for period in chain.periods:
        for plant in chain.plants.values():
            capacity[plant.product] += chain.share(plant.id, period) * (plant.capacity + plant.extra_capacity)
        for m in chain.machines.values():
            if m.kind == "chipper":
                hours = (m.owned + m.rentable) * chain.share(m.id, period) * (m.regular_hours + m.overtime_hours)
                capacity[CHIPS] += hours * chain.rate[m.id]
    for row, product in enumerate(chain.scenario.products, 1):
        unit, is_limited = chain.unit(product.id), product.id == CHIPS or chain.cargoes.is_made(product.id)
        if is_limited and wanted[product.id] > _FAR_ABOVE * capacity[product.id]:
            advice = (
                f"Demand of {wanted[product.id]:,.0f} {unit} is far above the capacity of "
                f"{capacity[product.id]:,.0f} {unit} over all periods. "
                "Check the units of both: capacities are per period."
            )
            yield Problem(advice, "products", row, "id", product.id, product.id)
