"""The model without its sites, for a bound that prices them in (`solve/bounds/master.py`).

All wood comes from one origin, FOREST. What else the sites add to a rule, such as a crew's hours, is one variable
each. With those set to a plan's sums, every rule here holds, so no plan is ruled out.
"""

from pyomo.common.gc_manager import PauseGC

from engine.model import build, leases, machines, moves, one_go, placements, sites
from engine.model.builder import FOREST, Expression, Model
from engine.scenario.chain import Chain, regional_weight
from engine.scenario.lanes import Lane
from engine.scenario.schema import Machine, Quota

_OF_SITES = leases, machines, moves, placements, sites, one_go
RULES = tuple(family for family in build.RULES if family not in _OF_SITES)


class Hub(Chain):
    def __init__(self, chain: Chain) -> None:
        vars(self).update(vars(chain), jobs_scale=chain.jobs_scale, development_scale=chain.development_scale)
        self.forest, self.sites, self.all_wood = chain.sites, {}, chain.all_wood
        self.stores = {place: store for place, store in chain.stores.items() if place not in chain.sites}
        markets = {key[1:]: lane.truck for key, lane in chain.lanes.items() if lane.origin in chain.sites}
        self.lanes = {(FOREST, *ends): Lane(FOREST, *ends, truck, 0, 0, 0) for ends, truck in markets.items()}
        self.lanes |= {key: lane for key, lane in chain.lanes.items() if lane.origin not in chain.sites}

    def places_of(self, quota: Quota) -> list[str]:
        others = [place for place in super().places_of(quota) if place not in self.forest]
        has_sites = quota.place not in (*self.stores, *self.customers)
        return [*others, FOREST] if has_sites else others


def build_hub(chain: Chain) -> Model:
    with PauseGC():
        model = Model(Hub(chain))
        _sums(model, chain)
        for machine in chain.machines.values():
            _machines(model, machine)
        for family in RULES:
            family.add(model)
    return model


def _sums(model: Model, chain: Chain) -> None:
    """The sites' costs that no plan avoids, and their sums in the other objectives."""
    placed = {site for _, site, _ in chain.placed}
    for site in chain.sites.values():
        model.charge(1, cost=site.lease_cost if site.must_be_leased or site.id in placed else 0)
        for cargo, stock in chain.stores[site.id].opening.items():
            model.charge(stock, cost=chain.stock_values.get(cargo, 0))
    hauls = (
        lane.co2 / chain.trucks[lane.truck or ""].payload for lane in chain.lanes.values() if _is_haul(chain, lane)
    )
    hours = {m.id: _hours(chain, m, *chain.periods) for m in chain.machines.values()}
    least_share = min(filter(None, (chain.share(m, period) for m in hours for period in chain.periods)), default=1)
    highest = {
        "co2": chain.all_wood * max(hauls, default=0),
        "jobs": sum(hours[m.id] * m.jobs_per_hour for m in chain.machines.values()),
        "development": sum(hours.values()) * max(map(regional_weight, chain.sites.values())) / least_share,
    }
    for account, most in highest.items():
        model.charge(model.variable("forest_sum", (account,), most), **{account: 1})


def _is_haul(chain: Chain, lane: Lane) -> bool:
    return lane.origin in chain.sites and bool(lane.truck and chain.trucks[lane.truck].payload)


def _hours(chain: Chain, m: Machine, *periods: str) -> float:
    share = sum(chain.share(m.id, period) for period in periods)
    return (m.owned + m.rentable) * share * (m.regular_hours + m.overtime_hours)


def _machines(model: Model, machine: Machine) -> None:
    """Each m³ needs its share of a move. Under one go, a move may be made in an earlier period than its last m³."""
    ahead: Expression = 0
    for period in model.chain.periods:
        key, most = (machine.id, period), _hours(model.chain, machine, period)
        if not most:
            continue
        hours = model.variable("worked", key, most)
        if machine.moves:
            due, made = model.variable("moves_due", key, most), model.variable("moves_made", key, most)
            before, ahead = ahead, model.variable("moves_ahead", key, machine.id in model.chain.crews)
            model.rule("moves_in_time", key, due + ahead <= made + before)
            model.charge(made, cost=machine.move_cost)
            hours = hours + machine.move_hours * made
        moves.crew(model, machine, period, hours, most)
