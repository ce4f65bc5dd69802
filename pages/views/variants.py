"""The buttons that open a what-if beside its original. Each names its original, so a double click is safe."""

from engine.analysis.why.proofs import Proof
from engine.meeting.variants import WhatIf, keep_proof, variant_of
from engine.scenario.editing.differences import differences
from engine.workspace.runs import Run
from pages.frame.state import Session


def solve(session: Session, original: int, planned: Run | None, what_if: WhatIf, note: str, name: str = "") -> None:
    """Solves the variant, and the original too unless `planned` is current."""
    workspace, runs = session.workspace, session.workspace.runs
    with workspace.database.transaction(write=True):
        head = workspace.scenarios.head(original)
        content = workspace.scenarios.content(original, head.number)
        start, solved = planned.id if planned and content.warm else None, planned and runs.scenario(planned)
        is_current = solved and content.scenario and not differences(solved, content.scenario)
        first = planned.id if planned and is_current else runs.submit(original, start)
        variant = variant_of(workspace, head, what_if, note, name).scenario
        second = runs.submit(variant, start)
    _compare(session, first, variant, second)


def open_proof(session: Session, asked: Run, what_if: WhatIf, note: str, proof: Proof) -> None:
    kept = keep_proof(session.workspace, asked, what_if, note, proof)
    _compare(session, asked.id, kept.scenario, kept.id)


def _compare(session: Session, base: int, variant: int, run: int) -> None:
    session.open(variant, run, "compare")
    session.compared = [base, run]
