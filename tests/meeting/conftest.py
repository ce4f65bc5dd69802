import pytest


@pytest.fixture
def finish(workspace, study):
    """Runs a queued study to its end, as the dashboard would. The test's module has the `workspace`."""

    def run(number):
        run, studies = workspace.runs.get(number), workspace.studies
        asked, earlier = studies.study(run), workspace.runs.get(run.start)
        starts = filter(None, [earlier and studies.plan(earlier, asked.point)])
        studies.record(run.id, "finished", 0, study(asked, studies.scenario(run), 0, *starts), "", "")
        return workspace.runs.get(run.id)

    return run


@pytest.fixture
def ended(workspace, finish):
    return lambda start, asked: finish(workspace.runs.submit(1, start, asked))
