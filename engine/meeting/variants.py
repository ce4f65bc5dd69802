"""What-ifs as stored variants, and the plans with which Why proved them."""

from collections.abc import Callable
from dataclasses import replace

from engine.analysis.why.explain import Explain
from engine.analysis.why.proofs import Proof
from engine.plan import Plan
from engine.plan.plan import carried_over
from engine.report.style.words import within_sentence
from engine.scenario import Scenario, ScenarioError
from engine.scenario.editing.differences import differences
from engine.scenario.editing.edits import Edit
from engine.scenario.editing.what_ifs import adopt, varied
from engine.workspace.runs import Run
from engine.workspace.scenarios import Version
from engine.workspace.store import Workspace

WhatIf = Callable[[Scenario], Scenario]


def variant_of(workspace: Workspace, original: Version, what_if: WhatIf, note: str, name: str = "") -> Version:
    """The newest version of the variant that has this change. It is made unless the original has it already."""
    scenarios = workspace.scenarios
    with workspace.database.transaction(write=True):
        content = scenarios.content(original.scenario, original.number)
        if (before := content.scenario) is None:
            raise ScenarioError(content.errors)
        changed = varied(before, what_if(before))
        for entry in scenarios.entries().values():
            if entry.parent == original.scenario and not entry.deleted and name in ("", entry.name):
                head = scenarios.head(entry.id)
                known = scenarios.content(entry.id, head.number).scenario
                if known and not differences(known, changed):
                    return head
        name = name or f"{original.name}: {within_sentence(note)}"
        copied = f"Copied from {original.name}, version {original.number}"
        created = scenarios.create(content.sheets, name, copied, parent=original.scenario)
        return scenarios.change(created, lambda copy: Edit(adopt(copy.sheets, before, changed), note))[0]


def keep_proof(workspace: Workspace, asked: Run, what_if: WhatIf, note: str, proof: Proof) -> Run:
    """The proof's plan, as a run of a variant of the version that was `asked` about."""
    runs = workspace.runs
    with workspace.database.transaction(write=True):
        variant = variant_of(workspace, workspace.scenarios.version(asked.scenario, asked.version), what_if, note)
        scenario = workspace.scenarios.content(variant.scenario, variant.number).scenario
        assert scenario is not None
        for run in runs.of(variant.scenario):
            if run.version == variant.number and (plan := runs.plan(run)) and proof.matches(plan):
                return run
        kept = runs.get(runs.keep(variant.scenario, proof.plan(scenario), variant.number))
        assert kept is not None
        return kept


def proven_base(workspace: Workspace, asked: Run, plan: Plan, other: Plan) -> Plan | None:
    """If `other` proved an answer about `plan`, which is that of run `asked`: the plan that it was measured against."""
    if not differences(plan.scenario, other.scenario):
        return None
    for run in workspace.runs.of(asked.scenario, Explain.KIND):
        answers = workspace.studies.result(run, Explain)
        if answers.base.objectives != plan.objectives or not answers.closer_data:
            continue
        proof = next((proof for proof in answers.proofs() if proof.matches(other)), None)
        studied = proof and workspace.runs.scenario(run)
        if proof and studied and not differences(studied, plan.scenario):
            closer = carried_over(answers.closer_data, plan.scenario)
            return closer if proof.is_against_closer else replace(plan, bound=closer.bound)
    return None
