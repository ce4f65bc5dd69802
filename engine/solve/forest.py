"""The compiled model, with each column labelled by the site and the crew that it belongs to."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.model.variables import JOB, Rank
from engine.scenario import Scenario
from engine.solve.compiled import NONE, Compiled
from engine.solve.matrix import Floats, Ints, Mask, Matrix
from engine.solve.submodel import SHARED, Submodel


@dataclass(frozen=True, eq=False)
class Forest:
    """A *job* is a visit or a placement: one row of machines on one site in one period.

    A *shift* is one row of harvesters in one period. The *hub* is all that belongs to no site.
    """

    model: Submodel  # elastic
    site: Ints
    job: Ints  # for a job and its hours, the job's column
    shift: Ints  # for a harvester's job
    fleet: Ints  # for a number of hired trucks, their cargo
    sites: int
    periods: int

    @classmethod
    def of(cls, model: Submodel, compiled: Compiled, scenario: Scenario) -> "Forest":
        model = model.elastic()
        model = replace(model, origin=np.arange(len(model.rank), dtype=np.int32), rest=np.zeros(len(model.rank)))
        leases = np.flatnonzero(model.is_a(Rank.LEASE))
        site = np.where(model.lease < 0, NONE, np.searchsorted(leases, model.lease)).astype(np.int32)
        harvesters = (machine.id for machine in scenario.machines if machine.kind == "harvester")
        harvester = compiled.counted("machine", harvesters)
        is_job, size = np.isin(compiled.rank, (Rank.VISIT, Rank.PLACEMENT)), len(compiled.rank)
        job, shift, fleet = np.full((3, len(site)), NONE, np.int32)
        job[:size] = compiled.sharing(JOB, is_job)
        shifts = harvester * len(scenario.periods) + model.period[:size]
        shift[:size] = np.where(is_job & (harvester != NONE), shifts, NONE)
        cargo = compiled.counted("cargo", sorted(truck.cargo for truck in scenario.trucks))
        fleet[:size] = np.where(compiled.rank == Rank.FLEET, cargo, NONE)
        return cls(model, site, job, shift, fleet, len(leases), len(scenario.periods))

    @property
    def matrix(self) -> Matrix:
        return self.model.matrix

    @property
    def period(self) -> Ints:
        return self.model.period

    @cached_property
    def is_job(self) -> Mask:
        return self.model.is_a(Rank.VISIT, Rank.PLACEMENT)

    @cached_property
    def is_hub(self) -> Mask:
        return np.equal(self.site, NONE)

    @cached_property
    def is_lease(self) -> Mask:
        return self.model.is_a(Rank.LEASE)

    @cached_property
    def is_wood(self) -> Mask:
        """What a site has in a period besides its jobs: its cut, stock, flows and loads."""
        return ~self.is_hub & np.equal(self.job, NONE) & np.not_equal(self.period, SHARED)

    def table(self, amounts: Floats | Mask) -> Floats:
        """The sums of the columns' amounts, by site and period."""
        placed = ~self.is_hub & (self.period != SHARED)
        cells = self.site[placed] * self.periods + self.period[placed]
        sums = np.bincount(cells, amounts[placed], self.sites * self.periods).astype(float)
        return sums.reshape(self.sites, self.periods)

    def wood(self, table: Mask) -> Mask:
        """The wood's columns in these cells of a table by site and period."""
        return self.is_wood & table[self.site, self.period]

    def with_hours(self, jobs: Mask) -> Mask:
        return np.not_equal(self.job, NONE) & jobs[self.job]

    def sites_of(self, columns: Mask) -> Mask:
        return np.bincount(self.site[columns & ~self.is_hub], minlength=self.sites) > 0

    def on(self, sites: Mask) -> Mask:
        return ~self.is_hub & sites[self.site]

    def around(self, x: Floats, free: Mask) -> Mask:
        """These columns, their sites' leases and stocks, and all that a plan has at work in their periods."""
        periods = np.bincount(self.period[free], minlength=self.periods) > 0
        sites = self.sites_of(free)
        jobs = self.is_job & (free | (x > 0.5) & periods[self.period])
        worked = self.table(jobs) > 0
        alive = worked | (self.table(x * self.is_wood) > 1e-9)
        alive[:, 1:] |= worked[:, :-1]
        hub = self.is_hub & (periods[self.period] | (self.period == SHARED))
        wood = self.wood(alive & (periods | sites[:, None]))
        columns: Mask = free | hub | self.is_lease & self.on(sites) | self.with_hours(jobs) | wood
        return columns

    def in_use(self, x: Floats) -> Mask:
        """The hub, a plan's jobs, and their wood."""
        return self.around(x, self.is_job & (x > 0.5) | self.is_hub & (self.period != SHARED))
