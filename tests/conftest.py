from contextlib import closing

import pytest

from engine.analysis.pool import ProcessPool
from engine.analysis.study import Work
from engine.solve import Options


@pytest.fixture(scope="session")
def study():
    """Runs a study to its end."""
    with closing(ProcessPool(2)) as pool:

        def run(asked, scenario, gap=0, *starts):
            *_, result = asked.run(Work(scenario, Options(gap=gap), pool, starts))
            assert type(result).model_validate_json(result.model_dump_json()) == result
            return result

        yield run
