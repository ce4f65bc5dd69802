"""Changes to obligations that give an infeasible scenario a plan."""

from collections.abc import Iterator
from typing import Any

from engine.analysis.study import Stored
from engine.plan import Plan
from engine.scenario import Scenario
from engine.scenario.editing.patches import Patch, patched
from engine.scenario.schema import GROUPS, TABLES

_LIMITS = {"quotas": ("least", "most"), "sites": ("cut_by",), "placements": ("hours",)}


class Change(Stored):
    """One field of the row with this `key`. With no `field`, the row is removed."""

    table: str
    key: dict[str, str] = {}
    field: str | None = None
    old: float | str | None = None
    new: float | str | None = None

    @property
    def patch(self) -> Patch:
        return Patch(self.table, dict(self.key), {self.field: self.new} if self.field else None)


class Remedy(Stored):
    """`data` is an audited plan that meets the scenario after these changes. If `proven`, no less would do."""

    changes: tuple[Change, ...]
    proven: bool
    data: dict[str, Any]

    @classmethod
    def of(cls, scenario: Scenario, eased: Plan) -> "Remedy":
        changes = tuple(_changes(scenario, eased.scenario))
        return cls(changes=changes, proven=eased.status == "optimal" and len(changes) == 1, data=eased.to_data())

    def applied(self, scenario: Scenario) -> Scenario:
        return patched(scenario, (change.patch for change in self.changes))


def _changes(before: Scenario, after: Scenario) -> Iterator[Change]:
    for name in GROUPS["budgets"].model_fields:
        if (old := getattr(before.budgets, name)) != (new := getattr(after.budgets, name)):
            yield Change(table="budgets", field=name, old=old, new=new)
    for table, fields in _LIMITS.items():
        names = TABLES[table].KEY
        later = {tuple(getattr(row, name) for name in names): row for row in getattr(after, table)}
        for row in getattr(before, table):
            key = {name: getattr(row, name) for name in names}
            if (kept := later.get(tuple(key.values()))) is None:
                yield Change(table=table, key=key)
            for field in fields if kept else ():
                if (old := getattr(row, field)) != (new := getattr(kept, field)):
                    yield Change(table=table, key=key, field=field, old=old, new=new)
