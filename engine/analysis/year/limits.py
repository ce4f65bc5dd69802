"""A scenario's quotas, in a form that measures any account."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from engine.analysis.year.account import Account, Key
from engine.analysis.year.planned import arrival
from engine.scenario.chain import Chain


class Limit(NamedTuple):
    """The sum of `keys` is to lie between `least` and `most`, in each of the `windows` of periods."""

    quota: str
    keys: tuple[Key, ...]
    windows: tuple[tuple[str, ...], ...]
    least: float | None
    most: float | None
    unit: str

    def measured(self, account: Account, periods: Iterable[str]) -> float:
        periods = tuple(periods)
        return sum(account.total(key, periods) for key in self.keys)

    def below(self, amount: float) -> float:
        return max((self.least or 0) - amount, 0)

    def above(self, amount: float) -> float:
        return 0 if self.most is None else max(amount - self.most, 0)


def limits_of(chain: Chain) -> Iterator[Limit]:
    for quota in chain.scenario.quotas:
        cargo, places = quota.cargo or "", chain.places_of(quota) if quota.place else [""]
        keys = (
            arrival(chain, at, cargo) if quota.measure == "delivered" else Key(quota.measure, at, cargo)
            for at in places
        )
        yield Limit(quota.id, tuple(keys), tuple(chain.windows(quota)), quota.least, quota.most, chain.unit(cargo))
