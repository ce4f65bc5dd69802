"""A chain with only some of its jobs. Every plan of its model is a plan of the whole."""

from collections import defaultdict
from collections.abc import Container, Iterable

from engine.scenario.chain import Chain
from engine.scenario.lanes import Lane
from engine.scenario.limits import PERIODS
from engine.scenario.schema import Quota, Site

Job = tuple[str, str, str]  # a row of machines, a site and a period
Lanes = Container[tuple[str, str, str]]  # by origin, destination and cargo


class Restricted(Chain):
    """Placements are always among the jobs. A site without any is left out, unless it is `leased` or has a stock.

    After a site's last job, its wood leaves within `wait` periods in which the road is open. No lane that is `unused`
    carries any.
    """

    def __init__(
        self,
        chain: Chain,
        jobs: Iterable[Job],
        *,
        leased: Iterable[str] = (),
        wait: int = PERIODS,
        unused: Lanes = (),
    ) -> None:
        vars(self).update(vars(chain), jobs_scale=chain.jobs_scale, development_scale=chain.development_scale)
        turn = {period: number for number, period in enumerate(chain.periods)}
        turns: dict[str, list[int]] = defaultdict(list)
        self._jobs: dict[tuple[str, str], list[Site]] = defaultdict(list)
        for machine, site, period in sorted({*jobs, *chain.placed}):
            is_known = machine in chain.machines and site in chain.sites and period in turn
            if is_known and chain.sites[site].lease != "never" and chain.can_work(machine, site, period):
                self._jobs[machine, period].append(chain.sites[site])
                turns[site].append(turn[period])
        for site in (site for site in chain.sites if any(chain.stores[site].opening.values())):
            turns[site] += [0, len(turn)]
        held = {site for _, site, _ in chain.placed}.union(leased)
        self.sites = {s.id: s for s in chain.sites.values() if s.id in turns or s.id in held or s.must_be_leased}
        self._left_out = chain.sites.keys() - self.sites.keys()
        self.stores = {place: store for place, store in chain.stores.items() if place not in self._left_out}
        self.lanes = {
            key: lane for key, lane in chain.lanes.items() if key[0] not in self._left_out and key not in unused
        }
        self._sites: dict[str, dict[str, Site]] = {period: {} for period in chain.periods}
        for site in (site for site in self.sites if site in turns):
            later = range(max(turns[site]) + 1, len(turn))
            is_open = [at for at in later if (site, chain.periods[at]) not in chain.closed_roads]
            last = is_open[wait - 1] if wait <= len(is_open) else len(turn)
            for period in chain.periods[min(turns[site]) : last + 1]:
                self._sites[period][site] = self.sites[site]

    def sites_for(self, machine: str, period: str) -> list[Site]:
        return self._jobs[machine, period]

    def sites_in(self, period: str) -> dict[str, Site]:
        return self._sites[period]

    def lanes_in(self, period: str) -> dict[tuple[str, str, str], Lane]:
        bare = self.sites.keys() - self._sites[period].keys()
        return {key: lane for key, lane in self.lanes.items() if lane.origin not in bare}

    def places_of(self, quota: Quota) -> list[str]:
        return [place for place in super().places_of(quota) if place not in self._left_out]
