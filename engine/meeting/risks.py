"""What all the stored tornadoes have found about one set of inputs."""

from functools import reduce
from typing import NamedTuple

from engine.analysis.sensitivity import Runs, Sensitivity
from engine.meeting.inputs import are_alike, family_runs
from engine.scenario import Scenario
from engine.workspace.runs import Run
from engine.workspace.store import Workspace


class Risks(NamedTuple):
    """The tornadoes under the same budgets joined into one, and likewise those under other budgets."""

    own: Runs | None
    elsewhere: Runs | None


def known_risks(workspace: Workspace, run: Run, inputs: Scenario) -> Risks:
    """Where two tornadoes tried the same change, the later counts, or `run` if that is one of them."""
    studies = workspace.studies
    if run.kind == Sensitivity.KIND:  # its base plan may have fractional loads, which the stored inputs have not
        inputs = studies.scenario(run) or inputs
    own, elsewhere = list[Runs](), list[Runs]()
    for each in sorted(family_runs(workspace, run.scenario, Sensitivity.KIND), key=lambda each: each.id != run.id):
        studied = studies.scenario(each) if each.done and each.status in ("optimal", "feasible") else None
        if studied and are_alike(studied, inputs):
            (own if studied.budgets == inputs.budgets else elsewhere).append(studies.result(each, Sensitivity))
    return Risks(*(reduce(Runs.joined, found) if found else None for found in (own, elsewhere)))
