"""A scenario's year: the rolls that led to it, the plan that was approved, and how the two compare."""

from dataclasses import replace
from functools import cached_property

from engine.analysis.rolling.changes import last_passed
from engine.analysis.rolling.forward import Copy, rolled
from engine.analysis.rolling.past import as_planned, with_volumes
from engine.analysis.year.account import Account, Kind
from engine.analysis.year.closing import closed
from engine.analysis.year.planned import account_of
from engine.analysis.year.tracking import Baseline, Year, baseline_of, tracked
from engine.meeting import rolls
from engine.plan import Plan
from engine.scenario import ScenarioError
from engine.scenario.chain import chain_of
from engine.scenario.sheets import row_name
from engine.scenario.validation import NAMED
from engine.workspace.record import Approval, Closing
from engine.workspace.runs import Run
from engine.workspace.store import Workspace

_KINDS: dict[Kind, tuple[str, ...]] = {"place": NAMED, "cargo": ("assortments", "products"), "period": ("periods",)}


class Line:
    """A scenario, with those that it was copied or rolled from. It has their approvals and their closed periods."""

    def __init__(self, workspace: Workspace, scenario: int) -> None:
        self._workspace, self.scenario = workspace, scenario
        self.members: list[int] = []  # the nearest first
        self.closings: list[Closing] = []  # the earliest first
        entries = workspace.scenarios.entries()
        member: int | None = scenario
        while member:
            self.members.append(member)
            if closing := workspace.record.closing(member) or _worked_out(workspace, member):
                self.closings.insert(0, closing)
            member = self._run(closing.run).scenario if closing else entries[member].parent

    @cached_property
    def approvals(self) -> list[Approval]:
        """The one in force comes first."""
        return [approval for member in self.members for approval in self._workspace.record.approvals(member)]

    @property
    def latest(self) -> int:
        """The scenario at the end of the rolls that were made from this one."""
        scenario = self.scenario
        while later := self._workspace.record.rolled_into(scenario):
            scenario = later
        return scenario

    def year(self, approval: Approval, run: Run | None, plan: Plan | None) -> Year:
        """With the plan of `run` as the forecast. Whatever was renamed since has its approved name."""
        names = self._names(self._run(approval.run))
        rest = self._under(names, run, account_of(plan)) if run and plan else Account()
        return tracked(self._workspace.record.baseline(approval), self._closed(names), rest)

    def baseline(self, run: Run, plan: Plan) -> Baseline:
        """What the year would be measured against, if this plan were approved."""
        names, before = self._names(run), None
        if self.approvals:
            before = self._workspace.record.baseline(last := self.approvals[0])
            before = replace(before, account=self._under(names, self._run(last.run), before.account))
        return baseline_of(plan, self._closed(names), before)

    def _closed(self, names: dict[str, str]) -> list[Account]:
        return [self._under(names, self._run(closing.run), closing.account) for closing in self.closings]

    def _under(self, names: dict[str, str], run: Run, account: Account) -> Account:
        """`account` has the names that `run` knew."""
        rows = self._rows(run.scenario, run.version).items()
        changes = {row: names[key] for row, key in rows if names.get(key, row[1]) != row[1]}
        return account.translated(changes) if changes else account

    def _names(self, run: Run) -> dict[str, str]:
        """What `run` calls each row, by any of its keys. A key outlives a rename, and a name outlives a roll."""
        names, links = {key: name for (_, name), key in self._rows(run.scenario, run.version).items()}, []
        for closing in self.closings:
            source = self._run(closing.run)
            old, new = self._rows(source.scenario, source.version), self._rows(closing.scenario, 1)
            links += [(key, new[row]) for row, key in old.items() if row in new]
        for known, other in (*links, *(link[::-1] for link in reversed(links))):
            if known in names:
                names.setdefault(other, names[known])
        return names

    def _rows(self, scenario: int, version: int) -> dict[tuple[Kind, str], str]:
        sheets = self._workspace.scenarios.content(scenario, version).sheets
        tables = ((kind, table) for kind, own in _KINDS.items() for table in own)
        return {(kind, row_name(table, row)): key for kind, table in tables for key, row in sheets[table].items()}

    def _run(self, run: int) -> Run:
        found = self._workspace.runs.get(run)
        assert found is not None
        return found


def _worked_out(workspace: Workspace, scenario: int) -> Closing | None:
    """A roll from before schema 3 stored no account. Its cut and stocks are read from the scenario that it made."""
    if not workspace.scenarios.version(scenario, 1).note.startswith(rolls.NOTE):
        return None
    new = workspace.scenarios.content(scenario, 1).scenario
    run = new and rolls.rolled_from(workspace, workspace.runs.of(scenario), new)
    plan = run and workspace.runs.plan(run)
    if not (new and run and plan and (through := last_passed(plan.scenario, new))):
        return None
    past, stores = as_planned(plan, through), chain_of(new).stores
    try:
        expected = rolled(
            plan.scenario, past, [Copy(p, through) for p in new.periods if p not in plan.scenario.periods]
        )
    except ScenarioError:
        return None
    past = with_volumes(past, plan.scenario, expected, new)
    stocks = {(place, wood): stores[place].opening.get(wood, 0.0) for place, wood in past.stocks}
    return Closing(scenario, run.id, closed(plan, replace(past, stocks=stocks), {}))
