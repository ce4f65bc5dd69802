import pytest

from engine.scenario import load
from engine.scenario.files.shipped import shipped_scenarios
from engine.solve import Options, solve
from engine.workspace.stored import stored_plan
from tests.support import CHAINS, OPERATIONS

EXAMPLES = list(shipped_scenarios().values())
CASES = [CHAINS / "chain-03.yaml", *(OPERATIONS / f"operations-{number:02}.yaml" for number in (2, 7, 11, 15))]


@pytest.fixture(scope="package", params=EXAMPLES + CASES, ids=lambda path: path.stem)
def plan(request):
    scenario = load(request.param)
    return stored_plan(scenario, request.param) or solve(scenario, Options(gap=0.2, method="direct"))
