"""Names that look the same to a person: they differ only in Unicode form, spaces or letter case."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from functools import cached_property

_ARABIC_TO_PERSIAN = str.maketrans("يىك", "ییک")  # which of the two is typed depends on the keyboard


def folded(name: str) -> str:
    plain = unicodedata.normalize("NFKC", name).casefold().translate(_ARABIC_TO_PERSIAN)
    return "".join(c for c in plain if not c.isspace() and unicodedata.category(c) != "Cf")


class Names:
    """Known names. `meanings` gives whatever else a name may have been turned into."""

    def __init__(self, known: Iterable[str], meanings: Callable[[str], Iterable[Hashable]] = lambda _: ()) -> None:
        self.known, self._meanings = dict.fromkeys(known), meanings

    def find(self, name: str) -> str | None:
        """The one known name that fits."""
        if name in self.known:
            return name
        fits = self._index.get(folded(name)) or {
            known for meaning in self._meanings(name) for known in self._index.get(meaning, ())
        }
        return next(iter(fits)) if len(fits) == 1 else None

    @cached_property
    def _index(self) -> dict[Hashable, set[str]]:
        index: dict[Hashable, set[str]] = defaultdict(set)
        for name in self.known:
            for key in (folded(name), *self._meanings(name)):
                index[key].add(name)
        return index
