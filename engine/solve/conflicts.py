"""Why a scenario has no plan: a set of its obligations that conflict, and of which none can be spared."""

from collections.abc import Callable, Collection, Sequence
from typing import TypeVar

from engine.scenario.chain import chain_of
from engine.scenario.schema import Scenario
from engine.solve.matrix import Matrix
from engine.solve.obligations import Infeasibility, Obligation, obligations_of
from engine.solve.trials import Timer, Trials, attempt

Item = TypeVar("Item")

_ONE_TRIAL = 0.25  # of the time left, so that a hard one leaves time for the others


def find_conflict(scenario: Scenario, timer: Timer) -> Infeasibility:
    """For a scenario that is proven infeasible. An obligation is left out only once the rest are proven to conflict."""
    if timer.is_over:
        return Infeasibility(obligations_of(scenario))
    trials, undecided = Trials(scenario), []

    def relaxation_fails(kept: Collection[Obligation]) -> bool:
        return _has_point(trials.keeping(kept).relaxed(), timer) is False

    def fails(kept: Collection[Obligation]) -> bool:
        if (found := _has_point(trials.keeping(kept), timer)) is None:
            undecided.append(kept)
        return found is False

    suspects = list(trials.rows)
    if suspects[1:] and relaxation_fails(suspects):  # linear programs rule most of them out far sooner
        suspects = smallest(suspects, relaxation_fails)
    conflict = smallest(suspects, fails)
    settings = _settings_behind(scenario, conflict, timer)
    return Infeasibility(tuple(conflict), not undecided, settings, _stocks_behind(scenario, conflict, timer))


def smallest(items: Sequence[Item], fails: Callable[[list[Item]], bool]) -> list[Item]:
    """Of items that fail together, a part that still fails and has none to spare. Earlier items are preferred.

    This is Junker's QuickXplain. It finds k of n items in about 2k log(n/k) trials.
    """

    def needed(kept: list[Item], rest: list[Item], *, is_untried: bool) -> list[Item]:
        if not rest or (is_untried and fails(kept)):
            return []
        if len(rest) == 1:
            return rest
        first, second = rest[: len(rest) // 2], rest[len(rest) // 2 :]
        second = needed(kept + first, second, is_untried=True)
        return needed(kept + second, first, is_untried=bool(second)) + second

    return needed([], list(items), is_untried=True)


def _has_point(matrix: Matrix, timer: Timer) -> bool | None:
    """None where that was not decided in time."""
    outcome = attempt(matrix, timer.part(_ONE_TRIAL))
    return True if outcome.x is not None else False if outcome.ending == "infeasible" else None


def _can_meet(scenario: Scenario, kept: Collection[Obligation], timer: Timer) -> bool | None:
    return None if timer.is_over else _has_point(Trials(scenario).keeping(kept), timer)


def _settings_behind(scenario: Scenario, conflict: Sequence[Obligation], timer: Timer) -> tuple[str, ...]:
    """Each is lifted in turn, and is named if a plan then meets the obligations."""
    named = []
    for name, lifted in (("one_go", _in_parts), ("frozen_through", _unfrozen)):
        if getattr(scenario.settings, name):
            if (is_met := _can_meet(lifted(scenario), conflict, timer)) is False:
                scenario = lifted(scenario)
            elif is_met:
                named.append(name)
    return tuple(named)


def _in_parts(scenario: Scenario) -> Scenario:
    """Turning one_go off would not only loosen: crews could then no longer carry on without a move."""
    return scenario.model_copy(update={"sites": tuple(s.model_copy(update={"in_parts": True}) for s in scenario.sites)})


def _unfrozen(scenario: Scenario) -> Scenario:
    return scenario.model_copy(update={"settings": scenario.settings.model_copy(update={"frozen_through": None})})


def _stocks_behind(scenario: Scenario, conflict: Sequence[Obligation], timer: Timer) -> tuple[str, ...]:
    """The places whose opening stocks stand in the way, if a plan meets the obligations without any."""
    places = [name for name, store in chain_of(scenario).stores.items() if any(store.opening.values())]
    if not places or not _can_meet(_stocked(scenario, ()), conflict, timer):
        return ()
    return tuple(smallest(places, lambda kept: _can_meet(_stocked(scenario, kept), conflict, timer) is False))


def _stocked(scenario: Scenario, places: Collection[str]) -> Scenario:
    """With opening stock at these places only."""
    tables = {
        table: tuple(
            row if getattr(row, place) in places else row.model_copy(update={"opening_stock": 0.0})
            for row in getattr(scenario, table)
        )
        for table, place in (("plants", "id"), ("intakes", "plant"), ("yields", "site"))
    }
    return scenario.model_copy(update=tables)
