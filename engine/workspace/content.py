"""What one version of a scenario holds, checked once however many people look at it."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from engine.scenario import Problem, Scenario, ScenarioError, from_data, warnings_for
from engine.scenario.editing.template import loose_ends
from engine.scenario.sheets import LISTS, SHAPES, Sheets, single, to_data
from engine.solve import Options
from engine.solve.options import Keep
from engine.workspace.database import unpack

SOLVER = "solver"  # a sheet beside the scenario's own: the fields of Options, `warm` and `min_gain`
SHAPES_IN = "shapes in"  # stored in place of unchanged shapes: the number of the version that holds them


@dataclass(frozen=True)
class Content:
    """`sheets` is shared: never change it in place."""

    sheets: Sheets

    @cached_property
    def _checked(self) -> Scenario | tuple[Problem, ...]:
        try:
            return from_data(to_data(self.sheets))
        except ScenarioError as error:
            return error.problems

    @property
    def scenario(self) -> Scenario | None:
        """None for a draft with errors."""
        return self._checked if isinstance(self._checked, Scenario) else None

    @property
    def errors(self) -> tuple[Problem, ...]:
        return () if isinstance(self._checked, Scenario) else self._checked

    @cached_property
    def warnings(self) -> tuple[Problem, ...]:
        return (*warnings_for(self.scenario), *loose_ends(self.scenario)) if self.scenario else ()

    @property
    def options(self) -> Options:
        chosen = {
            name: value for name, value in single(self.sheets, SOLVER).items() if name not in ("warm", "min_gain")
        }
        return replace(Options(), **chosen)  # type: ignore[arg-type]

    @property
    def warm(self) -> bool:
        """Whether a solve starts from the plan on screen."""
        return bool(single(self.sheets, SOLVER).get("warm", True))

    @property
    def min_gain(self) -> float:
        """The share of the score that a new schedule must gain, where a solve keeps to the old one."""
        return float(single(self.sheets, SOLVER).get("min_gain", Keep.min_gain))


@lru_cache(maxsize=32)
def stored_sheets(blob: bytes) -> Sheets:
    sheets: Sheets = unpack(blob)
    return sheets


@lru_cache(maxsize=32)
def content_of(blob: bytes, shaped: bytes) -> Content:
    """`shaped` is the version that holds its shapes. One that was stored before a table existed has it empty."""
    sheets = {name: rows for name, rows in stored_sheets(blob).items() if name != SHAPES_IN}
    sheets[SHAPES] = stored_sheets(shaped).get(SHAPES, {})
    return Content(sheets | {name: {} for name in LISTS if name not in sheets})
