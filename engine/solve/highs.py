"""The one adapter to HiGHS."""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, Protocol

import highspy
import numpy as np

from engine.solve.matrix import Floats, Ints, Mask, Matrix

_STATUS = highspy.HighsModelStatus
_STOPPED = (_STATUS.kTimeLimit, _STATUS.kInterrupt, _STATUS.kSolutionLimit)
_INFEASIBLE = (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible)  # every column is bounded
LARGE_COLUMNS = 15_000  # from here a first solve is quicker by interior point, and long enough to want stopping
_DEVEX = 1  # steepest edge spends more on its weights than a short re-solve saves

# For a small MIP that is solved for its bound, or that starts from a good point.
NO_HEURISTICS: dict[str, Any] = {
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_find_analytic_centre": False,
    "mip_detect_symmetry": False,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 1,
    "mip_rel_gap": 0.0,
}

_scheduler = threading.local()


class Clock(Protocol):
    """Tells a run when to end. HiGHS asks only now and then, so it is given the time left as well."""

    @property
    def is_over(self) -> bool: ...

    @property
    def seconds_left(self) -> float: ...


class Interrupted(Exception):
    """The solve is over: it was stopped, or its time is up."""


class NumericalError(Exception):
    """HiGHS could not take or solve a model."""


@dataclass(frozen=True)
class Outcome:
    """How a run ended, its best point if any, and its proven limit on the objective."""

    ending: Literal["solved", "infeasible", "stopped", "failed"]
    x: Floats | None = None
    bound: float = math.inf
    iterations: int = 0


def solve_mip(
    matrix: Matrix,
    *,
    clock: Clock | None = None,
    threads: int = 1,
    start: Floats | None = None,
    on_solution: Callable[[Floats], object] | None = None,
    on_bound: Callable[[float], object] | None = None,
    **options: Any,
) -> Outcome:
    """Run on a fresh HiGHS, so that no option or interrupt outlives it."""
    if not len(matrix.gain):
        holds = bool(np.all((matrix.row_lower <= 1e-9) & (matrix.row_upper >= -1e-9)))
        return Outcome("solved", np.zeros(0), matrix.offset) if holds else Outcome("infeasible", bound=-math.inf)
    unit = matrix.unit
    if "mip_abs_gap" in options:
        options["mip_abs_gap"] /= unit
    try:
        highs = _load(
            matrix, {"time_limit": max(clock.seconds_left, 0.0) if clock else math.inf, "threads": threads, **options}
        )
    except NumericalError:
        return Outcome("failed")
    if start is not None:
        highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
    if on_solution:
        highs.cbMipImprovingSolution.subscribe(lambda event: on_solution(np.array(event.data_out.mip_solution)))
    if on_bound:
        highs.cbMipInterrupt.subscribe(lambda event: on_bound(unit * event.data_out.mip_dual_bound))
    if clock:
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(clock.is_over))
    status, info = _run(highs, threads), highs.getInfo()
    if status in _INFEASIBLE:
        return Outcome("infeasible", bound=-math.inf)
    if status != _STATUS.kOptimal and status not in _STOPPED:
        return Outcome("failed")
    has_point = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    x = np.array(highs.getSolution().col_value) if has_point else None
    iterations = max(info.simplex_iteration_count, 0)
    if status == _STATUS.kOptimal:
        bound = info.mip_dual_bound if matrix.whole.any() else info.objective_function_value
        return Outcome("solved", x, unit * bound, iterations)
    is_proven = matrix.whole.any() and info.mip_node_count >= 0 and math.isfinite(info.mip_dual_bound)
    return Outcome("stopped", x, unit * info.mip_dual_bound if is_proven else math.inf, iterations)


def solve_roughly(matrix: Matrix, clock: Clock, *, presolve: bool) -> tuple[Floats, Floats] | None:
    """A point and the rows' prices near a relaxation's optimum, by interior point. Neither need keep every rule."""
    options = {
        "solver": "ipx",
        "run_crossover": "off",
        "ipm_optimality_tolerance": 1e-4,
        "presolve": "on" if presolve else "off",
    }
    highs = _load(matrix.relaxed(), {"threads": 1, **options})
    highs.cbIpmInterrupt.subscribe(lambda event: event.interrupt(clock.is_over))
    if _run(highs, 1) in _STOPPED:
        raise Interrupted
    solution = highs.getSolution()
    x, prices = np.array(solution.col_value), matrix.unit * np.array(solution.row_dual)
    is_usable = solution.value_valid and solution.dual_valid and np.isfinite(x).all() and np.isfinite(prices).all()
    return (x, prices) if is_usable and highs.getModelStatus() not in _INFEASIBLE else None


class Relaxation:
    """A matrix as a linear program that is solved again, from its last basis, as its bounds change."""

    def __init__(self, matrix: Matrix, clock: Clock | None = None, **options: Any) -> None:
        self.lower, self.upper = matrix.lower.copy(), matrix.upper.copy()
        self.work = 0  # iterations times size: a clock that reads the same on every run
        self._size, self._unit = len(matrix.gain), matrix.unit
        is_large = self._size > LARGE_COLUMNS
        start = {"solver": "ipm" if is_large else "simplex", "simplex_dual_edge_weight_strategy": _DEVEX}
        self._highs = _load(matrix.relaxed(), {"threads": 1, **start, **options})
        if is_large and clock:
            for callback in (self._highs.cbSimplexInterrupt, self._highs.cbIpmInterrupt):
                callback.subscribe(lambda event: event.interrupt(clock.is_over))

    def limit(self, columns: Ints, lower: Floats | float, upper: Floats | float) -> None:
        self.lower[columns], self.upper[columns] = lower, upper
        self._highs.changeColsBounds(len(columns), columns, self.lower[columns], self.upper[columns])

    def limit_rows(self, rows: Mask, like: Matrix) -> None:
        for row in np.flatnonzero(rows).tolist():
            self._highs.changeRowBounds(row, like.row_lower[row], like.row_upper[row])

    def add_columns(self, gain: Floats, rows: Ints, columns: Ints, values: Floats) -> None:
        """Continuous, from 0 up. The entries are in the order of their columns, which count from 0."""
        count = len(gain)
        lower, upper = np.zeros(count), np.full(count, np.inf)
        starts = np.searchsorted(columns, np.arange(count)).astype(np.int32)
        status = self._highs.addCols(count, gain / self._unit, lower, upper, len(values), starts, rows, values)
        if status == highspy.HighsStatus.kError:
            raise NumericalError
        self.lower, self.upper = np.append(self.lower, lower), np.append(self.upper, upper)

    def set_gains(self, columns: Ints, gain: Floats) -> None:
        self._highs.changeColsCost(len(columns), columns, gain / self._unit)

    def drop_columns(self, dropped: Mask) -> None:
        """The basis stays if none of them is in it."""
        self._highs.deleteCols(np.count_nonzero(dropped), np.flatnonzero(dropped).astype(np.int32))
        self.lower, self.upper = self.lower[~dropped], self.upper[~dropped]

    def limit_one(self, column: int, lower: float, upper: float) -> None:
        self.lower[column], self.upper[column] = lower, upper
        self._highs.changeColBounds(column, lower, upper)

    def solve(self) -> float:
        """The optimum, or minus infinity where there is no point."""
        highs = self._highs
        status = _run(highs, 1)
        if status not in (_STATUS.kOptimal, *_INFEASIBLE, *_STOPPED):
            highs.clearSolver()  # a basis that has gone bad
            status = _run(highs, 1)
        if not self.work:
            highs.setOptionValue("solver", "simplex")
        self.work += (highs.getInfoValue("simplex_iteration_count")[1] + 5) * self._size
        if status == _STATUS.kOptimal:
            return self._unit * float(highs.getObjectiveValue())
        if status in _INFEASIBLE:
            return -math.inf
        raise Interrupted if status in _STOPPED else NumericalError

    def basis(self) -> object:
        return self._highs.getBasis()

    def return_to(self, basis: object) -> None:
        """The next solve starts there."""
        self._highs.setBasis(basis)

    def point(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)

    def prices(self) -> tuple[Floats, Floats]:
        """What a unit more is worth, for each row and for each column."""
        solution = self._highs.getSolution()
        return self._unit * np.array(solution.row_dual), self._unit * np.array(solution.col_dual)


class InteriorRelaxation(Relaxation):
    """Solved afresh each time, by interior point. That is quicker where many columns change, but less exact."""

    def __init__(self, matrix: Matrix, clock: Clock) -> None:
        super().__init__(matrix, solver="ipx", run_crossover="off", ipm_optimality_tolerance=1e-8, presolve="off")
        self._highs.cbIpmInterrupt.subscribe(lambda event: event.interrupt(clock.is_over))

    def solve(self) -> float:
        status = _run(self._highs, 1)
        if status in _STOPPED:
            raise Interrupted
        is_usable = status not in _INFEASIBLE and self._highs.getSolution().dual_valid
        return self._unit * float(self._highs.getObjectiveValue()) if is_usable else -math.inf


def _load(matrix: Matrix, options: dict[str, Any]) -> Any:
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in {"output_flag": False, **options}.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refused the option {name} = {value}")
    row_count = len(matrix.row_lower)
    status = highs.passModel(
        len(matrix.gain),
        row_count,
        len(matrix.values),
        highspy.MatrixFormat.kRowwise,
        highspy.ObjSense.kMaximize,
        matrix.offset / matrix.unit,
        matrix.gain / matrix.unit,
        matrix.lower,
        matrix.upper,
        matrix.row_lower,
        matrix.row_upper,
        np.searchsorted(matrix.rows, np.arange(row_count)).astype(np.int32),
        matrix.columns,
        matrix.values,
        matrix.whole.astype(np.int32),
    )
    if status == highspy.HighsStatus.kError:
        raise NumericalError
    return highs


def _run(highs: Any, threads: int) -> Any:
    """HiGHS keeps a scheduler per calling thread, and fails silently if a run asks it for another size."""
    if getattr(_scheduler, "threads", None) != threads:
        highs.resetThreadScheduler(True)
        _scheduler.threads = threads
    highs.run()
    return highs.getModelStatus()
