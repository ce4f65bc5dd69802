"""The one owner of what the user has chosen.

It lives in the server under an id in the URL, so a refresh finds its settings, its plan and its running solve.
Widgets only show this state and report changes to it.
"""

import secrets
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import streamlit as st

from engine.plan import Plan
from engine.scenario import Problem, Scenario, ScenarioError, load, set_values, warnings_for
from engine.scenario.files import load_bytes
from engine.scenario.shipped import shipped_scenarios
from engine.solve import Options
from engine.workspace.folder import workspace_folder
from engine.workspace.job import Job, Step
from engine.workspace.stored import stored_plan


@dataclass
class Case:
    """One scenario as the user has set it, with its last plan and its last solve."""

    scenario: Scenario
    warnings: tuple[Problem, ...]
    plan: Plan | None = None
    steps: list[Step] = field(default_factory=list)
    options: Options = field(default_factory=Options)
    warm: bool = False
    job: Job | None = None
    finished: Job | None = None
    log_file: str = ""
    refused: str = ""
    last_budgets: dict[str, float] = field(default_factory=dict)

    def change(self, path: str, value: Any) -> None:
        try:
            self.scenario = set_values(self.scenario, {path: value})
        except ScenarioError as error:
            self.refused = str(error)

    def set_option(self, name: str, value: Any) -> None:
        self.options = replace(self.options, **{name: value})

    def set_warm(self, warm: bool) -> None:
        self.warm = warm

    def switch_budget(self, name: str, on: bool, suggested: float) -> None:
        """A budget comes back on at the value that it last had."""
        if (budget := getattr(self.scenario.budgets, name)) is not None:
            self.last_budgets[name] = budget
        self.change(f"budgets.{name}", self.last_budgets.get(name, suggested) if on else None)

    def return_to_plan(self) -> None:
        if self.plan:
            self.scenario = self.plan.scenario

    def solve(self) -> None:
        if self.job is None:
            self.job, self.finished = Job(self.scenario, self.options, self.plan if self.warm else None), None

    def collect(self) -> None:
        """Take the result of a solve that has ended. One without a plan leaves the last plan in place."""
        job = self.job
        if job is None or job.result is None:
            return
        self.job, self.finished, self.log_file = None, job, ""
        if job.result.objectives:
            self.plan, self.steps = job.result, job.steps
        if job.failure and job.log:
            with suppress(OSError):
                path = workspace_folder() / "last-failure.log"
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(job.log, encoding="utf-8")
                self.log_file = str(path)


@dataclass
class Desk:
    """The scenarios open in one browser tab, by their name in the list."""

    cases: dict[str, Case]
    chosen: str
    rejected: tuple[str, tuple[Problem, ...]] | None = None
    uploads: int = 0

    @property
    def case(self) -> Case:
        return self.cases[self.chosen]

    def choose(self, name: str) -> None:
        self.chosen, self.rejected = name, None

    def upload(self, file_name: str, content: bytes) -> None:
        self.uploads += 1
        try:
            case = Case(*load_bytes(content))
        except ScenarioError as error:
            self.rejected = file_name, error.problems
            return
        name = case.scenario.name or file_name
        names = (name, *(f"{name} ({number})" for number in range(2, len(self.cases) + 2)))
        self.choose(next(name for name in names if name not in self.cases))
        self.cases[self.chosen] = case


_DESKS: dict[str, Desk] = {}


def desk() -> Desk:
    key = st.session_state.get("desk") or st.query_params.get("desk", "")
    if key not in _DESKS:
        key, cases = secrets.token_urlsafe(9), {s.name: Case(s, warnings_for(s), plan) for s, plan in _shipped()}
        _DESKS[key] = Desk(cases, next(iter(cases)))
    st.session_state["desk"] = key
    if st.query_params.get("desk") != key:
        st.query_params["desk"] = key
    _DESKS[key].case.collect()
    return _DESKS[key]


@cache
def _shipped() -> list[tuple[Scenario, Plan | None]]:
    return [((scenario := load(path)), stored_plan(scenario, path)) for path in shipped_scenarios().values()]
