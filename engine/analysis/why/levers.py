"""What one more machine, truck, or step of room, capacity or CO₂ would be worth."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from pydantic import model_validator

from engine.analysis.bottlenecks import FULL
from engine.analysis.sides import Side, close_in, difference
from engine.analysis.study import Stored, Work
from engine.analysis.why.company import full_terminals, full_trains
from engine.analysis.why.proofs import Proof
from engine.analysis.why.remedies import round_up
from engine.plan import Plan
from engine.scenario import Scenario
from engine.scenario.chain import chain_of
from engine.scenario.editing.patches import Patch, patched
from engine.scenario.editing.paths import path_to
from engine.scenario.editing.what_ifs import fleet_patches, varied
from engine.scenario.schema import Machine

_MOST, _MOST_OF_A_KIND = 12, 5
_STEP = 0.1  # of a limit, for one more m³ would be lost in the gap


class Lever(Stored):
    """`step` more at `path`, in `unit`s if it is not counted. `worth` is the proven range of what the step adds.

    That is before the `fixed_cost` that the step brings with it.
    """

    path: str
    name: str
    step: float
    unit: str = ""
    patches: tuple[Patch, ...]
    fixed_cost: float = 0.0
    worth: tuple[float, float] = (0, 0)
    is_settled: bool = True
    proof: Proof | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_older_workspace(cls, data: dict[str, Any]) -> dict[str, Any]:
        return data | {"patches": [data["patch"]]} if "patch" in data else data

    def with_later(self, later: "Lever") -> "Lever":
        """The one whose range is narrower."""
        return self if self.proof and self.worth[1] - self.worth[0] < later.worth[1] - later.worth[0] else later


def worths(work: Work, base: Plan) -> Iterator[tuple[Lever, ...]]:
    """The most valuable first. More of anything leaves the base's plan possible, so none is worth less than 0."""
    sides = {
        Side(varied(base.scenario, patched(base.scenario, lever.patches)), work.options.seconds): lever
        for lever in candidates(base)
    }
    for ended in close_in(work, Side(base.scenario, 0, base), list(sides)):
        levers = []
        for side in ended:
            if side.plan and (change := difference(base, side.plan)):
                worth = tuple(max(end + sides[side].fixed_cost, 0) for end in (change.low, change.high))
                found = {"worth": worth, "is_settled": change.is_settled, "proof": Proof.of(side.plan)}
                levers.append(sides[side].model_copy(update=found))
        yield by_worth(levers)


def by_worth(levers: Iterable[Lever]) -> tuple[Lever, ...]:
    return tuple(sorted(levers, key=lambda lever: -sum(lever.worth)))


def candidates(plan: Plan) -> list[Lever]:
    """What the plan uses in full or pays to extend, and every row of machines. Each kind gets its turn."""
    kinds = [[lever for lever, _ in sorted(kind, key=lambda pair: -pair[1])] for kind in _pressed(plan)]
    return [kind[at] for at in range(_MOST_OF_A_KIND) for kind in kinds if kind[at:]][:_MOST]


def _lever(table: str, field: str, row: str, now: float, name: str, step: float = 1, unit: str = "") -> Lever:
    patch = Patch(table, {"cargo" if table == "trucks" else "id": row}, {field: now + step})
    return Lever(path=path_to(table, field, row), name=name, step=step, unit=unit, patches=(patch,))


def _machine(scenario: Scenario, row: Machine) -> Lever:
    path, patches = path_to("machines", "owned", row.id), tuple(fleet_patches(scenario, row.id, 1))
    return Lever(path=path, name=row.id, step=1, patches=patches, fixed_cost=row.fixed_cost * len(scenario.periods))


def _train(origin: str, destination: str, now: float) -> Lever:
    patch = Patch("lanes", {"origin": origin, "destination": destination}, {"max_loads": now + 1})
    name = f"departure a period from {origin} to {destination}"
    return Lever(path=path_to("lanes", "max_loads", origin, destination), name=name, step=1, patches=(patch,))


def _pressed(plan: Plan) -> Iterator[list[tuple[Lever, float]]]:
    """For each kind of limit, its levers and how hard each is pressed."""
    assert plan.objectives is not None
    chain, pressed = chain_of(plan.scenario), Counter[tuple[str, str]]()
    for a in plan.assignments:
        pressed["machine", a.machine] += round(a.hours + 3 * (a.overtime_hours + a.hours * a.rented))
    for fleet in (fleet for fleet in plan.trucks if not fleet.haulier):
        pressed["truck", fleet.cargo] += fleet.hired + (not fleet.idle_owned)
    for row in plan.production:
        pressed["capacity", row.plant] += row.made >= FULL * row.own_capacity
        pressed["storage", row.plant] += row.period != chain.periods[-1] and (
            row.stock >= FULL * chain.plants[row.plant].storage
        )
    for order in plan.orders:
        most = chain.share(order.supplier, order.period) * chain.suppliers[order.supplier].capacity
        pressed["supply", order.supplier] += order.quantity >= FULL * most
    for site in (chain.sites[name] for name in plan.leases if chain.sites[name].storage):
        piles = [row for row in plan.roadside if row.site == site.id]
        stocks = (sum(row.stock for row in piles if row.period == period) for period in chain.periods)
        pressed["roadside", site.id] = sum(stock >= FULL * site.storage for stock in stocks)
    pressed.update({(f"terminal {field}", name): periods for (field, name), periods in full_terminals(plan).items()})

    if (budget := plan.scenario.budgets.co2) is not None:
        step = max(round_up(budget * _STEP / 10), 1000)
        patch = Patch("budgets", {}, {"co2": budget + step})
        yield [(Lever(path="budgets.co2", name="CO₂ budget", step=step, unit="kg", patches=(patch,)), 1)]
    yield [(_machine(plan.scenario, m), pressed["machine", m.id]) for m in chain.machines.values()]
    yield [(_train(*ends, chain.trains[ends].most), periods) for ends, periods in full_trains(plan).items()]
    yield [
        (_lever("trucks", "owned", t.cargo, t.owned, f"truck for {t.cargo}"), weight)
        for t in chain.trucks.values()
        if (weight := pressed["truck", t.cargo])
    ]
    for kind, table, field, name in (
        ("capacity", "plants", "capacity", "capacity at"),
        ("storage", "plants", "storage", "storage at"),
        ("terminal capacity", "terminals", "capacity", "capacity at"),
        ("terminal storage", "terminals", "storage", "storage at"),
        ("supply", "suppliers", "capacity", "supply from"),
        ("roadside", "sites", "storage", "roadside storage at"),
    ):
        levers: list[tuple[Lever, float]] = []
        for place in (place for place in getattr(plan.scenario, table) if pressed[kind, place.id]):
            now = getattr(place, field)
            unit = "m³" if field == "storage" else f"{chain.unit(chain.cargoes.gives[place.id][0])} a period"
            step = round_up(0.75 * _STEP * now) if now else 100
            levers.append(
                (_lever(table, field, place.id, now, f"{name} {place.id}", step, unit), pressed[kind, place.id])
            )
        yield levers
