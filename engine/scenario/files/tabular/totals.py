"""Rows that total other rows, told by their names, their formulas and their sums."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import cache

from engine.scenario.files.tabular.cells import Cell, Cells
from engine.scenario.files.tabular.headers import Match, key_of
from engine.scenario.files.tabular.numbers import decimal_marks
from engine.scenario.files.tabular.typed import read_value
from engine.scenario.files.tabular.units import words_of
from engine.scenario.lookalikes import folded

_NAMES = (
    "total totals subtotal subtotals grandtotal sum sums average mean avg summa delsumma totalt totalsumma summe "
    "zwischensumme gesamt gesamtsumme insgesamt ergebnis gesamtergebnis yhteensä välisumma ialt soustotal somme totale "
    "totaal subtotaal suma soma razem ogółem celkem součet spolu összesen kokku kopā išviso ukupno skupaj toplam "
    "σύνολο итого итог всего всього разом общо جمع جمعکل مجموع المجموع الإجمالي "
    "合計 小計 総計 合计 小计 总计 합계 소계 총계"
)
_WORDS = frozenset(map(key_of, _NAMES.split()))
# These mark a total only where its figures are exact sums.
_ALL = frozenset(words_of("all overall whole combined together alla alle kaikki tous toutes todos tutti wszystkie все"))


def is_total_name(text: str) -> bool:
    return key_of(text) in _WORDS


def has_total_word(text: str) -> bool:
    words = words_of(text[:200])
    return is_total_name(text) or not _WORDS.isdisjoint((*words[:1], *words[-1:]))


class Totals:
    """`is_sound` says whether a row has all that it must, and refers only to what exists.

    `left_out` are the folded names of other tables' totals. A row that uses one may show that it was none.
    """

    def __init__(
        self, body: dict[int, Cells], found: Mapping[int, Match], is_sound: Callable[[Cells], bool], left_out: set[str]
    ) -> None:
        self._left_out = left_out
        self.near: set[int] = set()  # rows whose figures are the sums of those above, which may be chance
        self._body, self._found, self._is_sound = body, found, is_sound
        self._numbers = [at for at, match in found.items() if match.column.is_number and match.column.field.unit != "°"]
        self._named = {row for row, cells in body.items() if any(map(has_total_word, self._labels(cells)))}
        self._marks = cache(
            lambda: decimal_marks(c.text for r in body.values() for c in r.values() if c.number is None)
        )

    def rows(self, *, has_ids: bool) -> Iterator[int]:
        """In a table without ids of its own, a sound row is never a total."""
        doubted = {row for row, cells in self._body.items() if self._is_doubted(row, cells, has_ids=has_ids)}
        if not doubted:
            return
        figures = {row: self._figures(cells) for row, cells in self._body.items()}
        everything, run, below = _Sum(), _Sum(), {}
        for row in reversed(figures):  # a named total may stand above its rows
            if row in self._named:
                below[row], run = run, _Sum()
            else:
                run.add(figures[row])
                everything.add(figures[row])
        block, above = _Sum(), _Sum()
        for row, own in figures.items():
            sums = (block, above, everything, below[row]) if row in self._named else (block, above)
            if row in doubted and self._is_total(row, own, sums):
                block = _Sum()
                yield row
            else:
                if row in doubted and own and any(rows.adds_up_to(own) for rows in (block, above)):
                    self.near.add(row)
                block.add(own)
                above.add(own)

    def _is_doubted(self, row: int, cells: Cells, *, has_ids: bool) -> bool:
        is_marked = row in self._named or any(cell.adds_up for cell in cells.values())
        return not self._is_sound(cells) or (has_ids and (is_marked or self._is_bare(cells)))

    def _is_total(self, row: int, own: dict[int, float], sums: tuple["_Sum", ...]) -> bool:
        cells = self._body[row]
        labels, is_sound = self._labels(cells), self._is_sound(cells)
        if any(cell.adds_up for at, cell in cells.items() if at in self._numbers):
            return row in self._named or not is_sound or self._is_bare(cells)
        if row in self._named:
            is_plain = any(map(is_total_name, labels))
            fits = any(rows.fits(at, value, 0.005) for rows in sums for at, value in own.items())
            if fits:
                return is_plain or not is_sound or self._is_bare(cells)
            return is_plain and not is_sound and self._left_out.isdisjoint(map(folded, labels))
        if is_sound and labels and _ALL.isdisjoint(words_of(labels[0])):
            return False
        return any(
            rows.count > 1
            and all(rows.fits(at, value, 1e-9) for at, value in own.items())
            and sum(math.isclose(rows.sums[at], value) for at, value in own.items()) > bool(labels)
            for rows in sums
        )

    def _labels(self, cells: Cells) -> list[str]:
        """The row's names, or where it has none, any words in it."""
        names = [cell.text for at, cell in cells.items() if at in self._found and not self._found[at].column.is_number]
        return names or [cell.text for cell in cells.values() if cell.text[:1].isalpha()]

    def _is_bare(self, cells: Cells) -> bool:
        """A name and figures: no coordinates, and no choice of any kind."""
        return sum(at in self._found and at not in self._numbers for at in cells) <= 1

    def _figures(self, cells: Cells) -> dict[int, float]:
        values = ((at, self._figure(at, cells[at])) for at in self._numbers if at in cells)
        return {at: value for at, value in values if value}

    def _figure(self, at: int, cell: Cell) -> float:
        if cell.number is not None:
            return cell.number
        value = read_value(cell.text, self._found[at].column, self._marks() or ".", "").value
        return value if isinstance(value, int | float) else 0


class _Sum:
    def __init__(self) -> None:
        self.sums: dict[int, float] = defaultdict(float)
        self.count = 0

    def add(self, figures: dict[int, float]) -> None:
        self.count += 1
        for at, value in figures.items():
            self.sums[at] += value

    def adds_up_to(self, figures: dict[int, float]) -> bool:
        return self.count > 1 and all(math.isclose(self.sums[at], value) for at, value in figures.items())

    def fits(self, at: int, value: float, tolerance: float) -> bool:
        """As their sum or their mean."""
        return any(math.isclose(self.sums[at] / parts, value, rel_tol=tolerance) for parts in (1, self.count or 1))
