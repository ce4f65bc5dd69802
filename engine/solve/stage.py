"""One stage of a search, whose threads stop together."""

import logging
from typing import Self

from engine.solve.highs import Interrupted, NumericalError
from engine.solve.search import Search

_log = logging.getLogger(__name__)


class Stage:
    """The clock for one stage of a search, up to a `share` of the time limit. Its threads stop when it is left.

    Leaving it because the time is up, or because HiGHS has failed, is no error: the next stage takes over.
    """

    def __init__(self, search: Search, share: float = 1.0) -> None:
        self._search, self._has_ended, self._spare = search, False, (1 - share) * search.options.seconds

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        self._has_ended = True
        if isinstance(error, NumericalError):
            _log.warning("HiGHS failed in the phase %s, after %.1f s.", self._search.phase, self._search.seconds)
        return isinstance(error, Interrupted | NumericalError)

    @property
    def seconds_left(self) -> float:
        return self._search.seconds_left - self._spare

    @property
    def is_over(self) -> bool:
        return self._has_ended or self.seconds_left <= 0 or self._search.is_over
