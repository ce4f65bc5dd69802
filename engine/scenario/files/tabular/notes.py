"""What a reader has to say about a file."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from engine.scenario.problems import Problem, did_you_mean, shown


class Notes:
    def __init__(self) -> None:
        self.errors: list[Problem] = []
        self._first: dict[tuple[str, str], Problem] = {}
        self._counts: Counter[tuple[str, str]] = Counter()

    def fail(self, sheet: str, place: str, advice: str) -> None:
        self.errors.append(Problem(advice, sheet, cell=place or None))

    def unknown(self, sheet: str, place: str, what: str, name: str, known: Collection[str]) -> None:
        near = did_you_mean(name, known) if len(self.errors) < 50 else ""
        advice = near or f" Remove it, or use one of: {', '.join(map(shown, list(known)[:30]))}."
        self.fail(sheet, place, f'Unknown {what} "{shown(name)}".{advice}')

    def warn(self, sheet: str, place: str, advice: str, *, minor: bool = False) -> None:
        """The same advice is given once for a sheet."""
        self._first.setdefault((sheet, advice), Problem(advice, cell=place or None, minor=minor))
        self._counts[sheet, advice] += 1

    def warnings(self) -> list[Problem]:
        return [
            replace(first, advice=f"{first.advice} The same goes for {more:,} more.")
            if (more := self._counts[key] - 1)
            else first
            for key, first in self._first.items()
        ]


def listed(names: Collection[str]) -> str:
    return ", ".join(map(shown, list(names)[:8])) + (f" and {len(names) - 8:,} more" if len(names) > 8 else "")
