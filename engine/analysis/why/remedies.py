"""What might hold deliveries back, each with a change that would lift it. None is a cause until it has been tried."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from engine.analysis.bottlenecks import FULL, bottlenecks
from engine.plan import Plan
from engine.scenario import Scenario
from engine.scenario.cargoes import BYPRODUCT, CHIPS, RESIDUE
from engine.scenario.chain import chain_of
from engine.scenario.editing.patches import Patch
from engine.scenario.editing.paths import path_to
from engine.scenario.editing.what_ifs import fleet_patches, free_name
from engine.scenario.schema import Record

_MOST_LANES = 2000


class Remedy(NamedTuple):
    """`limit` says what would be the cause, and `change` what is tried. It is `likely` if the plan is at that limit."""

    path: str
    limit: str
    change: str
    patches: tuple[Patch, ...]
    likely: bool = True


def round_up(amount: float) -> float:
    """To one figure."""
    power = 10 ** math.floor(math.log10(max(amount, 1)))
    return float(max(math.ceil(amount / power), 1) * power)


def higher_price(plan: Plan, product: str, factor: float) -> Remedy:
    """A price of 0 is raised from the highest that the scenario has."""
    chain = chain_of(plan.scenario)
    highest = max(sale.price.highest for sale in chain.sales.values()) or 100

    def raised(price: Sequence[float]) -> dict[str, Any]:
        return {"price": [round(factor * (corner if any(price) else highest), 6) for corner in price]}

    rows = [row for row in plan.scenario.demand if (row.product or chain.customers[row.customer].product) == product]
    own = [Patch("demand", _key(row), raised(row.price)) for row in rows if row.price]
    path = path_to("demand" if len(own) == len(rows) else "products", "price", product)
    patches = Patch("products", {"id": product}, raised(chain.products[product].price)), *own
    change = f"{factor:g} times the price of {product}" if any(chain.products[product].price) else "a price for it"
    return Remedy(path, "The price is too low", change, patches)


def remedies(plan: Plan, short: Sequence[str]) -> list[Remedy]:
    """For a plan that is short of these products. Those that a manager can act on come first."""
    finder = _Finder(plan, short)
    families = (finder.sites, finder.stores, finder.plants, finder.machines, finder.trucks, finder.lanes, finder.rules)
    return [remedy for family in families for remedy in family() if remedy.patches]


def setting(
    scenario: Scenario,
    path: str,
    rows: Sequence[Any],
    value: Callable[[Any], Any],
    limit: str,
    change: str,
    likely: bool = True,
) -> Remedy:
    """The remedy that sets one field in some rows. In `limit`, {} stands for their names."""
    table, field = path.split(".")
    names = list(dict.fromkeys(str(getattr(row, row.KEY[0])) for row in rows))
    if len(names) == 1 and len(getattr(scenario, table)) > len(rows):
        path = path_to(table, field, *names)
    named = " and ".join(names) if len(names) <= 2 else f"{names[0]} and {len(names) - 1} more"
    patches = tuple(Patch(table, _key(row), {field: value(row)}) for row in rows)
    return Remedy(path, limit.replace("{}", named), change, patches, likely)


def wood_needed(plan: Plan) -> float:
    """Enough for all the demand that is lost."""
    recoveries = [feed.recovery for feeds in chain_of(plan.scenario).intakes.values() for feed in feeds.values()]
    return round_up(sum(row.lost for row in plan.demand) / min([1, *recoveries]))


def _key(row: Record) -> dict[str, Any]:
    return {name: getattr(row, name) for name in row.KEY}


class _Finder:
    def __init__(self, plan: Plan, short: Sequence[str]) -> None:
        self.plan, self.scenario, self.chain, self.short = plan, plan.scenario, chain_of(plan.scenario), short
        self.full = {(found.what, found.name) for found in bottlenecks(plan, only_short=False)}
        self.wood, self._set = wood_needed(plan), partial(setting, plan.scenario)

    def _full(self, rows: Sequence[Any], *whats: str) -> tuple[Sequence[Any], bool]:
        """Those used in full, or else all."""
        full = [row for row in rows if any((what, row.id) in self.full for what in whats)]
        return full or rows, bool(full)

    def _is_wanted(self, cargo: str) -> bool:
        return not set(self.short).isdisjoint(self.chain.cargoes.served_by(cargo))

    def sites(self) -> Iterator[Remedy]:
        sites = [site for site in self.scenario.sites if site.lease != "never"]
        rows, likely = self._full(sites, "volume")
        yield self._set(
            "sites.volume", rows, lambda site: 2 * site.volume or self.wood,
            "There is too little wood on {}", "twice the volume there" if all(s.volume for s in rows) else "more wood",
            likely or not any(site.volume for site in sites),
        )  # fmt: skip
        for cargo, field, noun in ((CHIPS, "waste_ratio", "waste to chip"), (RESIDUE, "residue_ratio", "residue")):
            if self._is_wanted(cargo):
                has_some, ratio = any(getattr(site, field) for site in sites), field.replace("_", " ")
                yield self._set(
                    f"sites.{field}", sites, lambda site: max(2 * getattr(site, field), 0.3),  # noqa: B023
                    f"The cut leaves {'too little' if has_some else 'no'} {noun}",
                    f"twice the {ratio}, and at least 0.3" if has_some else f"a {ratio} of 0.3",
                )  # fmt: skip
        barred = [site for site in self.scenario.sites if site.lease == "never"]
        yield self._set("sites.lease", barred, lambda _: "auto", "The lease of {} is ruled out", "that lease allowed")
        if self.scenario.settings.discard_cost is None and (self.scenario.yields or CHIPS in self.short):
            limit = "Some of the cut has no outlet, and may not be left behind"
            patch = Patch("settings", {}, {"discard_cost": 0})
            yield Remedy("settings.discard_cost", limit, "unsold wood left behind at no cost", (patch,))

    def stores(self) -> Iterator[Remedy]:
        if len(self.chain.periods) == 1:
            return
        for table, what, where in (("plants", "storage", "at the plants"), ("sites", "roadside", "at the roadside")):
            rows = getattr(self.scenario, table)
            has_none = [row for row in rows if not row.storage and not getattr(row, "extra_storage", 0)]
            is_used = table == "plants" or any(row.storage for row in rows) or not self.scenario.plants
            yield self._set(
                f"{table}.storage", rows, lambda row: row.storage + self.wood,
                f"There is {'no' if len(has_none) == len(rows) else 'too little'} room to store wood {where}",
                f"{self.wood:,.0f} m³ more storage {where}", is_used and bool(has_none or self._full(rows, what)[1]),
            )  # fmt: skip

    def plants(self) -> Iterator[Remedy]:
        for product in dict.fromkeys(plant.product for plant in self.scenario.plants):
            rows, likely = self._full([plant for plant in self.scenario.plants if plant.product == product], "capacity")
            lost = sum(row.lost for row in self.plan.demand if row.product == product)
            more = round_up(lost or max(plant.capacity for plant in rows) / 2)
            yield self._set(
                "plants.capacity", rows, lambda plant: plant.capacity + more,  # noqa: B023
                "The capacity of {} is too small", f"{more:,.0f} {self.chain.unit(product)} more capacity a period",
                likely,
            )  # fmt: skip
        if BYPRODUCT in self.short:
            sawmills = [plant for plant in self.scenario.plants if plant.id in self.chain.cargoes.sawmills]
            yield self._set(
                "plants.byproduct_ratio", sawmills, lambda plant: max(2 * plant.byproduct_ratio, 0.1),
                "There is too little by-product from {}", "twice the by-product ratio, and at least 0.1",
            )  # fmt: skip
        rows, likely = self._full(self.scenario.suppliers, "pellets", "wood")
        yield self._set(
            "suppliers.capacity", rows, lambda supplier: 2 * supplier.capacity or self.wood,
            "The capacity of {} is too small", "twice the capacity", likely or not all(row.capacity for row in rows),
        )  # fmt: skip
        fuelled = {flow.destination for flow in self.plan.flows if flow.cargo in self.chain.heat}
        offered = {
            lane.destination for lane in self.chain.lanes.values() if self.chain.heat.get(lane.cargo) and not lane.truck
        }
        cold = [p for p in self.scenario.plants if p.energy_per_unit and p.id not in fuelled | offered]
        yield self._set("plants.energy_per_unit", cold, lambda _: 0, "No supplier fuels {}", "no need for fuel there")

    def machines(self) -> Iterator[Remedy]:
        at_work = {(work.machine, work.unit) for work in self.plan.assignments}
        for kind in ("harvester", "chipper") if self._is_wanted(CHIPS) else ("harvester",):
            rows = [machine for machine in self.scenario.machines if machine.kind == kind]
            if not rows:
                row = {"kind": kind, "owned": 1, "rate": self.wood / 100, "regular_hours": 100}
                row["moves"] = self.scenario.settings.one_go
                patch = Patch("machines", {"id": free_name(self.scenario, kind.title())}, row)
                yield Remedy("machines.kind", f"There is no {kind}", f"a {kind} that costs nothing", (patch,))
                continue
            full, likely = self._full(rows, "hours")
            taken = [m for m in rows if not m.moves and (m.id, m.owned + m.rentable) in at_work]
            more = self._set(
                "machines.owned", full, lambda machine: machine.owned,
                "There are too few hours on {}" if likely else f"There are too few {kind}s", f"more {kind}s",
                likely or bool(taken),
            )  # fmt: skip
            bought = (fleet_patches(self.scenario, m.id, max(m.owned // 2, 1)) for m in full)
            yield more._replace(patches=tuple(patch for patches in bought for patch in patches))
        idle = [m for m in self.scenario.machines if m.min_hours > 1]
        limit = "The minimum hours of {} are too many"
        yield self._set("machines.min_hours", idle, lambda _: 0, limit, "no minimum hours", likely=False)
        slow = [row for row in self.scenario.site_rates if not row.factor]
        yield self._set("site_rates.factor", slow, lambda _: 1, "Machines cannot work on {}", "the usual rate there")

    def trucks(self) -> Iterator[Remedy]:
        cargoes = self.chain.cargoes
        needed = {
            fleet
            for cargo, origins, ends in cargoes.markets()
            if ends and (fleet := cargoes.truck_for(origins[0], cargo))
        }
        for cargo in sorted(needed - self.chain.trucks.keys()):
            patch = Patch("trucks", {"cargo": cargo}, {"payload": 40, "haulier": True})
            yield Remedy("trucks.cargo", f"There are no trucks for {cargo}", "a haulier at no cost per km", (patch,))
        for truck in (truck for truck in self.scenario.trucks if truck.cargo in needed):
            if not (truck.payload and (truck.loads_per_truck or truck.haulier)):
                field, value = ("loads_per_truck", 20) if truck.payload else ("payload", 40)
                change = f"{field.replace('_', ' ')} at {value}"
                yield self._set(f"trucks.{field}", [truck], lambda _: value, "Trucks for {} carry nothing", change)  # noqa: B023
            elif not truck.haulier:
                more = truck.owned + truck.max_hired or math.ceil(self.wood / truck.payload / truck.loads_per_truck)
                yield self._set(
                    "trucks.owned", [truck], lambda row: row.owned + more,  # noqa: B023
                    "There are too few trucks for {}", f"{more:,} more of them", ("trucks", truck.cargo) in self.full,
                )  # fmt: skip

    def lanes(self) -> Iterator[Remedy]:
        closed = [row for row in self.scenario.lanes if row.closed]
        ends = f"{closed[0].origin} to {closed[0].destination}" if closed else ""
        limit = f"The lane from {ends} is closed" + (f", and {len(closed) - 1} more are" if closed[1:] else "")
        patches = tuple(Patch("lanes", _key(row), {"closed": False}) for row in closed)
        yield Remedy("lanes.closed", limit, "every lane open", patches)
        listed = {(row.origin, row.destination) for row in self.scenario.lanes}
        reached = {(lane.destination, lane.cargo) for lane in self.chain.lanes.values()}
        left = {(lane.origin, lane.cargo) for lane in self.chain.lanes.values()}
        missing = dict.fromkeys(
            (a, b)
            for cargo, origins, takers in self.chain.cargoes.markets()
            for a in origins
            for b in takers
            if ((b, cargo) not in reached or (a, cargo) not in left) and (a, b) not in listed
            if self.chain.cargoes.truck_for(a, cargo) in (None, *self.chain.trucks)
        )
        if missing:
            limit = "There is no lane from {} to {}".format(*next(iter(missing)))
            limit += f", or between {len(missing) - 1} more pairs" if len(missing) > 1 else ""
            patches = tuple(Patch("lanes", {"origin": a, "destination": b}, {"km": 0}) for a, b in missing)
            yield Remedy("lanes.km", limit, "the missing lanes, at no cost", patches[:_MOST_LANES])

    def rules(self) -> Iterator[Remedy]:
        for name, noun in (("co2", "CO₂"), ("social", "social shortfall")):
            if getattr(self.scenario.budgets, name) is not None:
                patch = Patch("budgets", {}, {name: None})
                yield Remedy(f"budgets.{name}", f"The {noun} budget is too tight", f"no {noun} budget", (patch,))
        if placed := self.scenario.placements:
            first = f"{placed[0].machine} is fixed to {placed[0].site} in {placed[0].period}"
            limit = first + (f", with {len(placed) - 1} more placements" if placed[1:] else "")
            yield Remedy("placements.site", limit, "no placements", (Patch("placements", {}, None),))
        for table in ("sites", "machines", "plants", "terminals", "suppliers"):
            rows = [r for r in self.scenario.availability if r.item in getattr(self.chain, table) and r.share != 1]
            limit = f"The availability of {{}} is too low in {self._when(rows)}"
            yield self._set("availability.share", rows, lambda _: 1, limit, "full availability")
        rows = [row for row in self.scenario.availability if row.road_closed]
        lead = "The road" if rows and rows[0].item in self.chain.roads else "The road from"
        limit = f"{lead} {{}} is closed in {self._when(rows)}"
        yield self._set("availability.road_closed", rows, lambda _: False, limit, "every road open")
        for product in (self.chain.products[name] for name in self.short):
            sales = [(r, self.chain.sales[r.customer, r.product, r.period]) for r in self.plan.demand if r.lost]
            if product.salvage < 1 and any(
                row.product == product.id
                and FULL * sale.quantity.lowest <= row.shipped
                and sale.quantity.lowest < sale.target
                for row, sale in sales
            ):
                limit = f"Some demand for {{}} may not arise, and then fetches {product.salvage:.0%} of the price"
                yield self._set("products.salvage", [product], lambda _: 1, limit, "all of it sure to sell")

    def _when(self, rows: Sequence[Any]) -> str:
        periods = [period for period in self.chain.periods if any(row.period == period for row in rows)]
        return " and ".join(periods) if len(periods) <= 2 else f"{len(periods)} periods"
