"""A linear model as arrays, which are cheap to slice and change."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.signedinteger[Any]]
Mask = NDArray[np.bool_]

USUAL_GAIN = 32


@dataclass(frozen=True, eq=False)
class Matrix:
    """Maximise `gain`·x + `offset` within the bounds on x and on A·x. A is held by entry, in row order."""

    gain: Floats
    offset: float
    lower: Floats
    upper: Floats
    whole: Mask
    row_lower: Floats
    row_upper: Floats
    rows: Ints
    columns: Ints
    values: Floats
    unit: float = 1.0  # of the objective, as HiGHS is given it

    def with_objective(self, gain: Floats, offset: float) -> "Matrix":
        """Its unit is a power of two, so that nothing is rounded, and puts the median gain near 32."""
        sizes = np.abs(gain[gain != 0])
        unit = 2.0 ** round(math.log2(np.median(sizes) / USUAL_GAIN)) if len(sizes) else 1.0
        return replace(self, gain=gain, offset=offset, unit=unit)

    def value(self, x: Floats) -> float:
        return float(self.gain @ x) + self.offset

    def relaxed(self) -> "Matrix":
        return replace(self, whole=np.zeros_like(self.whole))

    def fixed(self, columns: Mask, x: Floats) -> "Matrix":
        return replace(self, lower=np.where(columns, x, self.lower), upper=np.where(columns, x, self.upper))

    def part(self, columns: Mask, rows: Mask, x: Floats) -> "Matrix":
        """Only some columns and rows, with every other column held at its value in `x`."""
        kept = rows[self.rows] & columns[self.columns]
        outside = np.where(columns, 0.0, x)
        held = self.activity(outside)
        return Matrix(
            gain=self.gain[columns],
            offset=self.value(outside),
            lower=self.lower[columns],
            upper=self.upper[columns],
            whole=self.whole[columns],
            row_lower=(self.row_lower - held)[rows],
            row_upper=(self.row_upper - held)[rows],
            rows=(np.cumsum(rows, dtype=np.int32) - 1)[self.rows[kept]],
            columns=(np.cumsum(columns, dtype=np.int32) - 1)[self.columns[kept]],
            values=self.values[kept],
            unit=self.unit,
        )

    def with_columns(self, gain: Floats, lower: Floats, upper: Floats) -> "Matrix":
        """With more columns, continuous and as yet in no row."""
        return replace(
            self,
            gain=np.concatenate([self.gain, gain]),
            lower=np.concatenate([self.lower, lower]),
            upper=np.concatenate([self.upper, upper]),
            whole=np.concatenate([self.whole, np.zeros(len(gain), bool)]),
        )

    def with_entries(self, rows: NDArray[np.integer], columns: NDArray[np.integer], values: Floats) -> "Matrix":
        all_rows = np.concatenate([self.rows, rows]).astype(np.int32)
        order = np.argsort(all_rows, kind="stable")
        return replace(
            self,
            rows=all_rows[order],
            columns=np.concatenate([self.columns, columns]).astype(np.int32)[order],
            values=np.concatenate([self.values, values])[order],
        )

    def with_row(self, rates: Floats, most: float) -> "Matrix":
        columns = np.flatnonzero(rates)
        longer = replace(self, row_lower=np.append(self.row_lower, -np.inf), row_upper=np.append(self.row_upper, most))
        return longer.with_entries(np.full(len(columns), len(self.row_lower)), columns, rates[columns])

    def substituted(self, column: NDArray[np.integer], factor: Floats, entries: Mask) -> "Matrix":
        """With each column replaced by `factor` times its `column`, and with only some entries."""
        size = len(self.gain)
        places, merged = np.unique((self.rows * np.int64(size) + column[self.columns])[entries], return_inverse=True)
        return replace(
            self,
            gain=np.bincount(column, self.gain * factor, size).astype(float),
            rows=(places // size).astype(np.int32),
            columns=(places % size).astype(np.int32),
            values=np.bincount(merged, (self.values * factor[self.columns])[entries]).astype(float),
        )

    def rows_of(self, columns: Mask) -> Mask:
        """The rows in which any of these columns stands."""
        return np.bincount(self.rows[columns[self.columns]], minlength=len(self.row_lower)) > 0

    def activity(self, x: Floats) -> Floats:
        return np.bincount(self.rows, self.values * x[self.columns], len(self.row_lower)).astype(float)

    def charges(self, prices: Floats, entries: Mask) -> Floats:
        """What each column pays when rows have these prices, counting only some entries."""
        paid = (self.values * prices[self.rows])[entries]
        return np.bincount(self.columns[entries], paid, len(self.gain)).astype(float)

    def valid(self, prices: Floats) -> Floats:
        """A row that limits on one side only has a price of one sign only."""
        low, high = np.where(self.row_lower > -np.inf, -np.inf, 0), np.where(self.row_upper < np.inf, np.inf, 0)
        return np.clip(prices, low, high)

    def priced(self, prices: Floats) -> tuple[Floats, float]:
        """The objective with the rows moved into it at valid prices: its gains, and its constant."""
        limits = np.where(prices > 0, self.row_upper, np.where(prices < 0, self.row_lower, 0.0))
        return self.gain - self.charges(prices, np.ones(len(self.values), bool)), self.offset + float(prices @ limits)

    def bound_at(self, prices: Floats) -> float:
        """A limit on the objective that holds for any valid prices, however they were found."""
        gain, constant = self.priced(prices)
        return constant + float(gain @ np.where(gain > 0, self.upper, self.lower))

    def broken(self, x: Floats, by: float = 1e-5) -> Mask:
        activity = self.activity(x)
        return (activity > self.row_upper + by) | (activity < self.row_lower - by)

    def holds(self, x: Floats) -> bool:
        """Whether a point keeps every row and bound, whole or not."""
        return not (self.broken(x, 2e-7).any() or np.any((x < self.lower - 2e-7) | (x > self.upper + 2e-7)))

    @cached_property
    def may_bind(self) -> Mask:
        """The rows that some point within the columns' bounds would break."""
        ends = self.values * self.lower[self.columns], self.values * self.upper[self.columns]
        least, most = (np.bincount(self.rows, end(*ends), len(self.row_lower)) for end in (np.minimum, np.maximum))
        return (least < self.row_lower) | (most > self.row_upper)

    @cached_property
    def row_worth(self) -> Floats:
        """The rough size of a price for each row: the span of the objective over the span of the row."""
        spans = np.bincount(self.rows, np.abs(self.values) * self.upper[self.columns], len(self.row_lower))
        worth: Floats = max(float(np.abs(self.gain) @ self.upper), self.unit) / np.maximum(spans, 1)
        return worth

    @cached_property
    def box_bound(self) -> float:
        """A limit on the objective that ignores every row."""
        return self.value(np.where(self.gain > 0, self.upper, self.lower))
