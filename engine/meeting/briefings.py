"""Gathering what goes into a plan's workbook and deck. A study goes in only if it was made from the plan's inputs."""

from collections.abc import Iterator, Mapping

from engine.analysis.pareto import Pareto
from engine.meeting import approvals, options
from engine.meeting.agenda import Agenda
from engine.meeting.answers import answers_about
from engine.meeting.inputs import are_alike, todays
from engine.meeting.known import KnownPlans
from engine.meeting.options import Option, is_same
from engine.meeting.risks import known_risks
from engine.meeting.years import Line
from engine.plan import Plan
from engine.report.briefing import Briefing
from engine.report.studies import comparing
from engine.report.style import words
from engine.scenario.editing.differences import differences
from engine.workspace.record import Approval
from engine.workspace.runs import Run
from engine.workspace.store import Workspace


def briefing(
    workspace: Workspace, run: Run, plan: Plan, rivals: Mapping[str, Plan] | None = None, scenario: int = 0
) -> Briefing:
    """`run` holds the plan. Without `rivals`, the options stand side by side: `scenario`'s, or else the run's own."""
    key = options.key_of(workspace, run, plan)
    own = (run.kind and key and options.option(workspace, key)) or Option(run, 0 if key else -1, "This plan", plan)
    agenda = Agenda(workspace, scenario or run.scenario, own)
    plan = agenda.known.proven(plan)
    has_front, is_option = agenda.covers(plan.scenario), any(is_same(own, o) for o in (*agenda.named, agenda.chosen))
    listed = agenda.options if rivals is None and (has_front or is_option) else []
    source = options.source(workspace, agenda.shown if own.point < 0 else own)
    line = Line(workspace, agenda.scenario)
    approval, origin = next(iter(line.approvals), None), workspace.studies.origin(own.run, own.point)
    decision, note = _decision(workspace, agenda, approval, own)
    risks = known_risks(workspace, run, plan.scenario)
    return Briefing(
        plan=plan,
        source=f"{source}, {agenda.shown.label}" if is_option or run.kind == Pareto.KIND else source,
        made_by=source,
        front=agenda.front if has_front else None,
        beside=[agenda.points[number] for number in agenda.beside] if has_front else [],
        names=agenda.names,
        rivals=rivals or {option.label: option.plan for option in listed},
        other_versions=[option.label for option in listed if agenda.is_other_version(option)],
        tornado=risks.own or risks.elsewhere,
        tornado_is_own=risks.own is not None,
        other_tornado=risks.elsewhere,
        answers=answers_about(workspace, run.scenario, plan),
        remarks=list(_remarks(agenda.known, origin, plan)),
        decision=decision,
        note=note,
        year=approval and line.year(approval, origin, plan),
    )


def _decision(workspace: Workspace, agenda: Agenda, approval: Approval | None, own: Option) -> tuple[str, str]:
    """The approval, or a choice that was made after it. A note goes only with the plan that it was typed for."""
    choice = agenda.choice
    if approval and approvals.holds(workspace, approval, own):
        return approvals.standing(workspace, approval, own), approval.note
    if approval and not (choice and choice.made > approval.made):
        return approvals.standing(workspace, approval, own), ""
    if choice and is_same(own, agenda.chosen):
        return f"Chosen {choice.signature}: {choice.label}", choice.note
    return f"This is not the option chosen {choice.signature}, which is {choice.label}" if choice else "", ""


def _remarks(known: KnownPlans, run: Run, plan: Plan) -> Iterator[str]:
    """What has become known, or has changed, since the run."""
    if better := known.better(plan):
        yield comparing.better_known(plan, better.plan, better.key[0])
    then, now = known.workspace.runs.scenario(run), todays(known.workspace, run.scenario)
    if then and now and not are_alike(then, now):
        subjects = dict.fromkeys(change.subject for change in differences(then, now) if change.table != "Budgets")
        yield f"Its inputs differ from today's in: {words.some(list(subjects))}."
