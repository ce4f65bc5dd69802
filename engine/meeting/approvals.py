"""Approving a plan as the year's. It becomes its scenario's current plan, which is the one that is rolled forward."""

from collections.abc import Iterator

from engine.analysis.rolling.changes import last_passed
from engine.meeting import options
from engine.meeting.agenda import Agenda
from engine.meeting.inputs import are_same, todays
from engine.meeting.options import Option, is_same
from engine.meeting.years import Line
from engine.plan.plan import carried_over
from engine.report.style import words
from engine.scenario.editing.differences import differences
from engine.scenario.editing.edits import Edit
from engine.scenario.editing.what_ifs import adopt
from engine.scenario.problems import refusal
from engine.scenario.sheets import RECORDS, single
from engine.workspace.content import Content
from engine.workspace.record import Approval
from engine.workspace.runs import Run
from engine.workspace.store import Workspace

CURRENT = "Current plan"


def candidates(workspace: Workspace, scenario: int) -> list[Option]:
    """The current plan and the named ones. A choice that was made after the last approval comes first."""
    agenda, found = Agenda(workspace, scenario), list[Option]()
    current = _current(workspace, scenario)
    last = max((approval.made for approval in workspace.record.approvals(scenario)), default=0)
    is_new = agenda.choice and agenda.choice.made > last
    first = (agenda.chosen, current) if is_new else (current, agenda.chosen)
    for each in filter(None, (*first, *agenda.named)):
        if not each.run.pending and not any(_is_one(each, known) for known in found):
            label = next((named.label for named in agenda.named if _is_one(named, each)), each.label)
            found.append(each._replace(label=label))
    return found


def holds(workspace: Workspace, approval: Approval, option: Option) -> bool:
    """Whether it is the very plan that was approved."""
    return _is_one(option, options.option(workspace, (approval.run, 0)))


def is_approved(workspace: Workspace, scenario: int, option: Option) -> bool:
    """By the scenario's own latest approval."""
    return any(holds(workspace, approval, option) for approval in workspace.record.approvals(scenario)[:1])


def standing(workspace: Workspace, approval: Approval, option: Option) -> str:
    """What to say above a plan, wherever it is shown or handed out."""
    if holds(workspace, approval, option):
        return f"Approved {approval.signature}: {approval.label}"
    approved = workspace.runs.get(approval.run)
    then = approved and workspace.runs.scenario(approved)
    if then and last_passed(then, option.plan.scenario):
        return f"Rolled forward since the approval {approval.signature}"
    return f"This is not the plan approved {approval.signature}, which is {approval.label}"


def consequences(workspace: Workspace, scenario: int, option: Option) -> Iterator[str]:
    """What whoever approves should know first."""
    plan, line, today = option.plan, Line(workspace, scenario), todays(workspace, scenario)
    yield f"{words.headline(plan)}. {words.proof(plan)}."
    periods = line.baseline(workspace.studies.origin(option.run, option.point), plan).account.periods
    year = f"The year runs from {periods[0]} to {periods[-1]}." if periods[1:] else f"The year is {periods[0]}."
    if past := periods[: -len(plan.scenario.periods)]:
        year += f" It takes in the actuals of {words.span(past[0], past[-1])}."
    yield year
    changed = [change.subject for change in differences(plan.scenario, today)] if today else ["the scenario"]
    subjects = words.some(list(dict.fromkeys(changed)))
    if not _is_one(option, _current(workspace, scenario)):
        taken = f" The scenario takes its inputs, which differ in: {subjects}. History keeps today's."
        yield "It becomes the current plan." + taken * bool(changed)
    elif changed:
        yield f"It was made before the latest changes to: {subjects}."
    yield "An approval cannot be changed or taken back." + " The earlier one is kept." * bool(line.approvals)


def approve(workspace: Workspace, scenario: int, option: Option, seen: int, note: str = "", name: str = "") -> None:
    """`seen` is the version for which the `consequences` were read. The same plan is approved once."""
    with workspace.database.transaction(write=True):
        if is_approved(workspace, scenario, option):
            return
        if not (workspace.scenarios.author or name.strip()):
            raise refusal("Say who approves the plan.")
        current = _current(workspace, scenario)
        run = current.run if current and _is_one(option, current) else _taken(workspace, scenario, option, seen)
        baseline = Line(workspace, scenario).baseline(run, option.plan)
        unnamed = f"{workspace.scenarios.head(scenario).name}, run {run.id}"
        label = unnamed if option.label == CURRENT else option.label
        workspace.record.approve(scenario, run.id, baseline, label, note.strip(), " ".join(name.split()))


def _is_one(a: Option, b: Option | None) -> bool:
    return b is not None and is_same(a, b) and are_same(a.plan.scenario, b.plan.scenario)


def _current(workspace: Workspace, scenario: int) -> Option | None:
    run = next((run for run in workspace.runs.of(scenario) if run.profit is not None and not run.pending), None)
    return run and options.option(workspace, (run.id, 0), CURRENT)


def _taken(workspace: Workspace, scenario: int, option: Option, seen: int) -> Run:
    """A new run with the option's plan, of a version with its inputs."""
    wanted, origin = option.plan.scenario, workspace.studies.origin(option.run, option.point)
    source = workspace.scenarios.content(origin.scenario, origin.version)

    def with_its_inputs(now: Content) -> Edit:
        if now.scenario and not differences(now.scenario, wanted):
            return Edit(now.sheets, "")
        assert source.scenario is not None
        sheets = adopt(source.sheets, source.scenario, wanted)
        heading = single(sheets, "scenario") | {"name": single(now.sheets, "scenario").get("name", "Untitled")}
        inputs = {name: sheets[name] for name in RECORDS} | {"scenario": {"": heading}}
        return Edit(now.sheets | inputs, f"Took the inputs of {option.label}, to approve it")

    head, _ = workspace.scenarios.change(scenario, with_its_inputs, seen)
    inputs = workspace.scenarios.content(scenario, head.number).scenario
    assert inputs is not None
    run = workspace.runs.get(workspace.runs.keep(scenario, carried_over(option.plan.to_data(), inputs), head.number))
    assert run is not None
    return run
