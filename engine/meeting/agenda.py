"""What is before a meeting: the options side by side, the one on screen, and the front and baseline of that one."""

from collections.abc import Iterator
from functools import cached_property

from engine.analysis import prices
from engine.analysis.comparison import Comparison, compare
from engine.analysis.pareto import Exact, Pareto, Plans, Point
from engine.meeting import options
from engine.meeting.inputs import are_alike, are_same, copied_from, todays
from engine.meeting.known import Key, KnownPlans
from engine.meeting.options import Option, is_same
from engine.scenario import Scenario
from engine.scenario.editing.what_ifs import with_budgets
from engine.workspace.runs import Run
from engine.workspace.store import Workspace

_BEST = "Best known plan"


class Agenda:
    """Without a `focus` it shows the recorded choice, or else the baseline. `run` is the front, if there is one.

    The baseline and named options have the best plan known for their inputs. The choice and the focus keep their own.
    """

    def __init__(self, workspace: Workspace, scenario: int, focus: Option | None = None) -> None:
        self._workspace, self._runs, self.scenario = workspace, workspace.runs, scenario
        self.known = KnownPlans(workspace, scenario)
        self.choice = next(iter(workspace.choices.of(scenario)), None)
        chosen = self.choice and options.chosen(workspace, self.choice)
        self.chosen = chosen and options.proven(self.known, chosen)
        self._named = options.named(workspace, scenario)
        self.named = list(map(self.latest, self._named))
        self._focus = options.proven(self.known, focus) if focus else self.chosen
        current = next((run for run in self._runs.of(scenario) if run.profit is not None and not run.pending), None)
        self._current = current and options.option(workspace, (current.id, 0), "Current plan")
        self.run = next(self._fronts(), None)
        self.front = self.known.front(self.run) if self.run else Plans()

    def turned_to(self, focus: Option) -> "Agenda":
        return Agenda(self._workspace, self.scenario, focus)

    def latest(self, option: Option) -> Option:
        """With the best known plan, unless it was chosen, or named to tell it from another of the same inputs."""
        twins = [each.key for each in self._named if are_same(each.plan.scenario, option.plan.scenario)]
        is_kept = (self.chosen and option.key == self.chosen.key) or (option.key in twins and twins[1:])
        return (options.proven if is_kept else options.improved)(self.known, option)

    @cached_property
    def options(self) -> list[Option]:
        """The baseline, then from the highest score down, each under its own label. With no names, the knee joins."""
        knee = self.at(prices.suggested(self.front)) if self.run and not (self.named or self.chosen) else None
        found, baseline = list(self.named), self._baseline()
        for other in filter(None, (baseline, self.chosen, self._focus, knee)):
            if not any(is_same(other, known) for known in found):
                found.append(other)
        found.sort(key=lambda each: (not is_same(each, baseline), -each.objectives.score))
        labels: list[str] = []
        for each in found:
            tries = (each.label, f"{each.label} (run {each.run.id})", f"{each.label} ({len(labels) + 1})")
            labels.append(next((label for label in tries if label not in labels), tries[-1]))
        return [each._replace(label=label) for each, label in zip(found, labels, strict=True)]

    @property
    def baseline(self) -> Option:
        return self.options[0]

    @property
    def shown(self) -> Option:
        focus = self._focus or self.baseline
        return min(self.options, key=lambda each: (each.holder != focus.holder, not is_same(each, focus)))

    @cached_property
    def beside(self) -> dict[int, Option]:
        """The options that belong in the front's chart without being its points, under negative numbers."""
        own = {point.objectives for point in self.front.points}
        others = (each for each in self.options if each.objectives not in own and self.covers(each.plan.scenario))
        return {-number: each for number, each in enumerate(others, 1)}

    @cached_property
    def points(self) -> dict[int, Point]:
        added = {n: Point.of(o.plan, number=n, levels={}, data=o.plan.to_data()) for n, o in self.beside.items()}
        return {point.number: point for point in self.front.points} | added

    @cached_property
    def names(self) -> dict[int, str]:
        """Of the points that have one."""
        keys = {each.key for each in self.named}
        found = {self.number(each): each.label for each in self.options if each.key in keys}
        return {n: name for n, name in found.items() if n} | {n: each.label for n, each in self.beside.items()}

    def number(self, option: Option) -> int:
        """Its point's, or 0."""
        found = (n for n, point in self.points.items() if point.objectives == option.objectives)
        return next(found, 0) if self.covers(option.plan.scenario) else 0

    def key(self, point: Point) -> Key:
        return (self.run.source, point.number) if self.run and point.number > 0 else self.beside[point.number].key

    def at(self, point: Point) -> Option | None:
        if point.number < 0:
            return self.beside[point.number]
        found = options.option(self._workspace, self.key(point))
        return found and options.improved(self.known, found)

    def is_other_version(self, option: Option) -> bool:
        """Whether edits lie between its inputs and the baseline's, budgets aside. A what-if of those is no edit."""
        base, origin = self.baseline.plan.scenario, self._workspace.studies.origin(option.run, option.point)
        inputs = option.plan.scenario, copied_from(self._workspace, origin.scenario, self.scenario)
        return not any(are_alike(base, each) for each in inputs)

    def comparison(self, option: Option) -> Comparison:
        """With the baseline."""
        return compare(self.baseline.plan, option.plan, is_other_version=self.is_other_version(option))

    def covers(self, scenario: Scenario) -> bool:
        return self.run is not None and covers(self._workspace, self.run, scenario)

    def _fronts(self) -> Iterator[Run]:
        """The focus's own, the latest with its inputs, or with the current plan's. With no focus, today's first."""
        fronts = fronts_of(self._workspace, self.scenario)
        if self._focus is None:
            today = todays(self._workspace, self.scenario)
            yield from sorted(fronts, key=lambda run: not are_alike(self._runs.scenario(run), today))
            return
        own = self._runs.get(self._focus.run.start) if self._focus.run.kind == Exact.KIND else self._focus.run
        yield from (run for run in fronts if own and run.source == own.source)
        for each in filter(None, (self._focus, self._current)):
            yield from (run for run in fronts if covers(self._workspace, run, each.plan.scenario))

    def _baseline(self) -> Option | None:
        """The best plan known for the front, or for the plan that it started from if the front lifts its budget."""
        found = self._current
        if self.run:
            start = options.option(self._workspace, (self.run.start or 0, 0), "Current plan")
            budgets = dict(start.plan.scenario.budgets) if start and self.covers(start.plan.scenario) else {}
            has_traded_budget = any(budgets.get(name) is not None for name in self.front.against)
            found = start if has_traded_budget else options.option(self._workspace, self.key(self.front.points[0]))
        best = found and options.improved(self.known, found)
        if not (found and best and best.better):
            return best
        if self.latest(found).better:
            return best if best.run.kind else best._replace(label=_BEST)
        holder = options.option(self._workspace, best.better, _BEST)  # the run's own plan is an option too
        return holder and holder._replace(plan=best.plan)


def fronts_of(workspace: Workspace, scenario: int) -> list[Run]:
    """Those that have a plan, the newest first."""
    return [run for run in workspace.runs.of(scenario, Pareto.KIND) if run.done and workspace.runs.scenario(run)]


def covers(workspace: Workspace, front: Run, scenario: Scenario) -> bool:
    """Whether a scenario differs from a front's in nothing but CO₂ and the traded budgets."""
    own, asked = workspace.runs.scenario(front), workspace.studies.study(front)
    assert isinstance(asked, Pareto)
    free = dict.fromkeys(("co2", *asked.against))
    return own is not None and are_same(with_budgets(own, free), with_budgets(scenario, free))


def todays_front(workspace: Workspace, scenario: int) -> Run | None:
    """The latest that covers the scenario as it is now."""
    today = todays(workspace, scenario)
    return next((run for run in fronts_of(workspace, scenario) if today and covers(workspace, run, today)), None)
