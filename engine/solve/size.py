"""How large a scenario's model would be, without building it."""

from dataclasses import dataclass

from engine.scenario import Scenario
from engine.scenario.chain import chain_of
from engine.solve.parameters import PARAMETERS


@dataclass(frozen=True)
class Size:
    """Each count is the most that the model can have. Frozen periods have only their placements."""

    leases: int  # that the plan may choose
    visits: int  # by machines that move
    jobs: int  # the same, and those of the machines that stay
    columns: int
    has_crews: bool  # whether every harvester moves

    @classmethod
    def of(cls, scenario: Scenario) -> "Size":
        chain = chain_of(scenario)
        sites = [site for site in scenario.sites if site.lease != "never"]
        each = len(sites) * (len(chain.periods) - len(chain.frozen))
        jobs = each * len(chain.machines)
        flows = len(chain.lanes) * len(chain.periods) * (1 + scenario.settings.whole_loads)
        return cls(
            leases=sum(not site.must_be_leased for site in sites),
            visits=each * sum(machine.moves for machine in scenario.machines),
            jobs=jobs,
            has_crews=all(machine.moves for machine in scenario.machines if machine.kind == "harvester"),
            columns=flows
            + (3 if chain.crews else 2) * jobs
            + sum(map(len, chain.yields.values())) * len(chain.periods),
        )

    @property
    def is_a_forest(self) -> bool:
        """Whether there are too many sets of leases or of visits to search them as a tree."""
        return self.jobs > 0 and (self.leases > PARAMETERS.many_leases or self.visits > PARAMETERS.many_visits)

    @property
    def has_many_jobs(self) -> bool:
        return self.visits > PARAMETERS.many_visits

    @property
    def is_large(self) -> bool:
        """Whether the whole model is too slow to build and to solve."""
        return self.is_a_forest and self.columns > PARAMETERS.large_columns and self.jobs > PARAMETERS.small_columns
