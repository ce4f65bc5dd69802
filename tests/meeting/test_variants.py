"""What-ifs as variants, and the plans with which Why proved its answers."""

from dataclasses import replace
from functools import partial

import pytest
from pytest import approx

from engine.analysis.comparison import compare
from engine.analysis.why.explain import Explain
from engine.analysis.why.shortfalls import total
from engine.meeting.comparisons import compared
from engine.meeting.variants import keep_proof, proven_base, variant_of
from engine.scenario import set_values
from engine.scenario.editing.patches import patched
from engine.scenario.editing.what_ifs import fix_lease
from engine.scenario.sheets import to_sheets
from engine.workspace.store import Workspace
from tests.support import STARTER, best, tiny, typed

SCENARIO = tiny(sites={"A": {"lease_cost": 10}, "B": {"volume": 50}}, plants={"Mill": {"capacity": 60}})


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path)


@pytest.fixture
def original(workspace):
    return workspace.scenarios.create(to_sheets(SCENARIO.to_data()), "Mill", "Made")


def test_the_same_change_finds_its_variant_again(workspace, original):
    head, what_if = workspace.scenarios.head(original), partial(fix_lease, site="A", rule="never")
    first = variant_of(workspace, head, what_if, "Never lease A")
    assert (first.name, variant_of(workspace, head, what_if, "Never lease A")) == ("Mill: never lease A", first)
    workspace.scenarios.change(first.scenario, typed("sites", 1, volume=70))
    second = variant_of(workspace, head, what_if, "Never lease A")
    assert (second.scenario, workspace.scenarios.entries()[second.scenario].parent) == (first.scenario + 1, original)


def test_an_answer_opens_the_very_plans_that_proved_it(workspace, original, study):
    """The plan on screen stopped early, at 50 m³. The closer solve delivers 60, and the remedy 100."""
    runs = workspace.runs
    loose = replace(best(set_values(SCENARIO, {"sites.lease[A]": "never"})), scenario=SCENARIO, bound=1000)
    asked, found = runs.get(runs.keep(original, loose)), study(question := Explain(), SCENARIO, 0.05, loose)
    workspace.studies.record(runs.submit(original, asked.id, question), "finished", 1, found, "", "")
    workspace.scenarios.change(original, typed("sites", 0, volume=5))  # the answers are about the version before

    cause = found.shortfalls[0].causes[0]
    tried = partial(keep_proof, workspace, asked, partial(patched, patches=cause.patches), "More", cause.proof)
    proof = runs.plan(kept := tried())
    base = proven_base(workspace, asked, runs.plan(asked), proof)
    assert total(proof, "lumber", "shipped") - total(base, "lumber", "shipped") == approx(cause.rise) == 40
    assert (tried(), kept.state) == (kept, "finished")
    assert proven_base(workspace, asked, runs.plan(asked), best(SCENARIO)) is None

    lease = found.leases[0]
    proof = runs.plan(keep_proof(workspace, asked, partial(fix_lease, site="A", rule="always"), "A", lease.proof))
    base = proven_base(workspace, asked, runs.plan(asked), proof)
    assert total(proof, "lumber", "shipped") - total(base, "lumber", "shipped") == approx(lease.deliveries["lumber"])


@pytest.mark.slow
def test_on_the_starter_compare_shows_the_rise_that_each_cause_promised(workspace, study):
    runs = workspace.runs
    (asked,) = runs.of(starter := workspace.add_shipped(STARTER))
    question, plan = Explain(questions=("shortfalls",)), runs.plan(asked)
    found = study(question, plan.scenario, 0.01, plan)
    workspace.studies.record(runs.submit(starter, asked.id, question), "finished", 1, found, "", "")
    causes = [(shortfall.product, cause) for shortfall in found.shortfalls for cause in shortfall.causes]
    assert {"mdf", "chips"} <= dict(causes).keys()
    for product, cause in causes:
        kept = keep_proof(workspace, asked, partial(patched, patches=cause.patches), cause.change, cause.proof)
        shown = compared(workspace, {"base": asked, "tried": kept}, {"base": plan, "tried": runs.plan(kept)})
        rises = {row.product: row.after - row.before for row in compare(*shown.plans.values()).deliveries}
        assert (rises[product], shown.closer) == (approx(cause.rise), [])
