"""The one adapter to HiGHS."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import highspy
import numpy as np

from engine.solve.matrix import Floats, Matrix

_STATUS = highspy.HighsModelStatus
_STOPPED = (_STATUS.kTimeLimit, _STATUS.kInterrupt, _STATUS.kSolutionLimit)
_INFEASIBLE = (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible)  # every column is bounded


@dataclass(frozen=True)
class Outcome:
    """How a run ended, its best point if any, and its proven limit on the objective."""

    ending: Literal["solved", "infeasible", "stopped", "failed"]
    x: Floats | None = None
    bound: float = math.inf


def solve_mip(
    matrix: Matrix,
    *,
    seconds: float,
    on_solution: Callable[[Floats], object] | None = None,
    should_stop: Callable[[float], bool] | None = None,
    **options: Any,
) -> Outcome:
    """Run on a fresh HiGHS, so that no option or interrupt outlives it. `should_stop` is given the bound so far."""
    if not len(matrix.gain):
        holds = bool(np.all((matrix.row_lower <= 1e-9) & (matrix.row_upper >= -1e-9)))
        return Outcome("solved", np.zeros(0), matrix.offset) if holds else Outcome("infeasible", bound=-math.inf)
    highs = _load(matrix, {"time_limit": max(seconds, 0.0), **options})
    if highs is None:
        return Outcome("failed")
    if on_solution:
        highs.cbMipImprovingSolution.subscribe(lambda event: on_solution(np.array(event.data_out.mip_solution)))
    if should_stop:
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(should_stop(event.data_out.mip_dual_bound)))
    highs.run()
    status, info = highs.getModelStatus(), highs.getInfo()
    if status in _INFEASIBLE:
        return Outcome("infeasible", bound=-math.inf)
    if status != _STATUS.kOptimal and status not in _STOPPED:
        return Outcome("failed")
    has_point = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    x = np.array(highs.getSolution().col_value) if has_point else None
    if status == _STATUS.kOptimal:
        return Outcome("solved", x, info.mip_dual_bound if matrix.whole.any() else info.objective_function_value)
    is_proven = matrix.whole.any() and info.mip_node_count >= 0 and math.isfinite(info.mip_dual_bound)
    return Outcome("stopped", x, info.mip_dual_bound if is_proven else math.inf)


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
        matrix.offset,
        matrix.gain,
        matrix.lower,
        matrix.upper,
        matrix.row_lower,
        matrix.row_upper,
        np.searchsorted(matrix.rows, np.arange(row_count)).astype(np.int32),
        matrix.columns,
        matrix.values,
        matrix.whole.astype(np.int32),
    )
    return None if status == highspy.HighsStatus.kError else highs
