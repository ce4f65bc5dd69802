"""Simulated annealing over the crews' lists, at a relaxation's prices.

Each step values a few hundred random changes at once, and takes at most one for a crew.
"""

import numpy as np

from engine.solve.heuristics.crew_lists import Crews, Lists
from engine.solve.heuristics.penalties import Penalties, bonuses
from engine.solve.highs import Clock
from engine.solve.matrix import Floats, Ints, Mask
from engine.solve.parameters import PARAMETERS
from engine.solve.stands import Guide, Stands

_SPARE = 3  # places in a list
_PLACED = 10  # stands' revenues, for a visit that must be made


class Annealer:
    """`now` has a list for each crew."""

    def __init__(self, stands: Stands, guide: Guide, seed: int) -> None:
        worked = max(int(np.count_nonzero(guide.cut.sum(axis=(0, 2)))), 1)
        self.scale = guide.price * max(float(guide.cut.sum()), 1) / worked  # a stand's revenue
        penalties = Penalties(stands, guide)
        self._penalty = penalties.of
        self.crews = crews = Crews(stands, guide, bonuses(stands, _PLACED * self.scale), penalties.shares)
        self._random = np.random.default_rng(seed)
        self._count, self._turns = crews.period.shape
        self._chances = self._chances_of_stands()
        self.batch = min(PARAMETERS.changes_each * self._count + 100, PARAMETERS.most_changes)

    def _chances_of_stands(self) -> Floats:
        """Cumulative, for each crew. It is mostly offered those in which its hours earn the most."""
        crews = self.crews
        hourly = np.where(crews.can_work, crews.gain, -np.inf).max(axis=2) - crews.lease / np.maximum(crews.work, 1)
        rank = (-hourly).argsort(axis=1).argsort(axis=1)
        chances = np.isfinite(hourly) / (1 + rank / (2 * crews.none / self._count + 10)) ** 2 + 1e-12
        total: Floats = chances.cumsum(axis=1) / chances.sum(axis=1, keepdims=True)
        return total + np.arange(self._count)[:, None]

    def start_from(self, cut: Floats, hours: Floats) -> None:
        """Each stand goes to the crew that cuts most of it in `cut` [k, s, t], in the order of its periods."""
        crews, own = self.crews, cut[self.crews.machine]
        lists: list[list[tuple[float, int]]] = [[] for _ in range(self._count)]
        for site in np.flatnonzero(own.sum(axis=(0, 2))):
            left = own[:, site].copy()
            for stand in np.flatnonzero(crews.site == site):
                crew = left.sum(axis=1).argmax()
                volume = crews.work[crew, stand] * crews.rate[crew, stand]
                if left.sum() > 0.4 * volume or left[crew, -1]:
                    done = left[crew].cumsum()
                    part = np.diff(np.minimum(done, volume), prepend=0)
                    middle = np.searchsorted(part.cumsum(), part.sum() / 2)
                    lists[crew].append(
                        (middle + (part @ np.arange(len(part)) / part.sum() - middle) / len(part), stand)
                    )
                    left[crew] -= part
                    left[left < 1e-9] = 0
        stands = np.full((self._count, max(map(len, lists)) + _SPARE), crews.none, np.int32)
        for row, found in zip(stands, lists, strict=True):
            row[: len(found)] = [stand for _, stand in sorted(found)]
        hours = np.take_along_axis(hours[crews.machine], crews.period, axis=1)
        ends = np.maximum(hours - (0 if crews.carries_on else crews.move[:, None]), 0).cumsum(axis=1)
        self.resume(Lists(np.arange(self._count, dtype=np.int32), stands, ends))

    def resume(self, lists: Lists) -> None:
        self.now = self.crews.valued(lists.copy())
        self._tidy()

    @property
    def value(self) -> float:
        return float(self.now.value.sum() - self._penalty(self.now.cut.sum(axis=0)))

    def run(self, steps: int, heat: float, clock: Clock) -> Lists | None:
        """Cools from `heat`, as a share of a stand's revenue. Gives the best sound lists that it met."""
        best, best_value = None, -np.inf
        for step in range(steps):
            if step % 10 == 9 and clock.is_over:
                break
            temperature = self.scale * heat * PARAMETERS.cooling ** (step / steps)
            self._take(*(self._new_hours() if step % 3 == 2 else self._new_stands()), temperature)
            if self.now.is_sound.all() and (value := self.value) > best_value:
                best, best_value = self.now.lists.copy(), value
        if best:
            self.resume(best)
        return best

    def _new_hours(self) -> tuple[Lists, Ints, Ints]:
        """A period gets other hours. A later one may make up for that, or else the end of the list does."""
        count, random, crews = self.batch // 2, self._random, self.crews
        crew, turn = random.integers(self._count, size=count), random.integers(self._turns, size=count)
        ends = self.now.lists.ends[crew]
        hours, most = self.now.hours[crew, turn], crews.most[crew, turn]
        about = hours + most * random.normal(size=count) * random.choice([0.02, 0.1, 0.3], count)
        ways = np.stack([about, crews.regular[crew, turn], most, 0 * most])
        wanted = ways[random.choice(4, count, p=[0.6, 0.25, 0.1, 0.05]), np.arange(count)]
        until = turn + random.geometric(0.4, count) + self._turns * (random.random(count) < 0.3)
        span = (np.arange(self._turns) >= turn[:, None]) & (np.arange(self._turns) < until[:, None])
        ends = ends + (np.clip(wanted, 0, most) - hours)[:, None] * span
        none = np.full(count, crews.none)
        return Lists(crew, self.now.lists.stands[crew], ends), np.full(count, -1), none

    def _new_stands(self) -> tuple[Lists, Ints, Ints]:
        """A crew takes a stand at a random moment, before the one that it works then or in its place.

        Gives the new lists, for each change the row of the other crew's list if it has one, and the stand.
        """
        count, random, crews, (_, stands, ends) = self.batch, self._random, self.crews, self.now.lists
        crew = random.integers(self._count, size=count)
        stand = self._drawn_for(crew)
        stand[random.random(count) < 0.05] = crews.none
        other, there = self._crew_of[stand], self._place_of[stand]
        turn = random.integers(self._turns, size=count)
        is_near = (other >= 0) & (random.random(count) < 0.6)
        near = self._turn_of[stand] + np.rint(random.normal(size=count) * self._turns / 12).astype(int)
        turn = np.where(is_near, np.clip(near, 0, self._turns - 1), turn)
        before = np.where(turn > 0, ends[crew, turn - 1], 0)
        moment = before + (ends[crew, turn] - before) * random.random(count) + 1e-3
        place = crews.place_at(self.now.clock[crew], moment[:, None])[:, 0]
        length = (stands != crews.none).sum(axis=1)[crew]
        is_swap = (random.random(count) < 0.6) | (stand == crews.none)
        place = np.minimum(place + (~is_swap & (random.random(count) < 0.3)), length)
        displaced = np.where(is_swap, stands[crew, place], crews.none)
        is_own, is_others = other == crew, (other >= 0) & (other != crew)
        rows = stands[crew]
        rows[is_own, there[is_own]] = displaced[is_own]
        first = self._edited(crew, rows, place, stand, is_swap, turn)
        pairs = np.flatnonzero(is_others)
        given = np.where(random.random(len(pairs)) < 0.7, displaced[pairs], crews.none)
        spare = self._drawn_for(other[pairs])
        given = np.where(random.random(len(pairs)) < 0.25, np.where(self._crew_of[spare] < 0, spare, given), given)
        second = self._edited(
            other[pairs],
            stands[other[pairs]],
            there[pairs],
            given,
            np.ones(len(pairs), bool),
            self._turn_of[stand[pairs]],
        )
        partner = np.full(count, -1)
        partner[pairs] = count + np.arange(len(pairs))
        return first.followed_by(second), partner, np.append(stand, given)

    def _drawn_for(self, crew: Ints) -> Ints:
        drawn = np.searchsorted(self._chances.ravel(), crew + self._random.random(len(crew)))
        return (drawn % (self.crews.none + 1)).astype(np.int32)

    def _edited(self, crew: Ints, rows: Ints, place: Ints, stand: Ints, is_swap: Mask, turn: Ints) -> Lists:
        """The hours that the list gains or loses go to a few periods from `turn` on, or to none."""
        crews, each, places = self.crews, np.arange(len(crew))[:, None], np.arange(rows.shape[1])
        rows = rows[each, places - ((places > place[:, None]) & ~is_swap[:, None])]
        rows[each[:, 0], place] = stand
        rows = rows[each, np.argsort(rows == crews.none, axis=1, kind="stable")]
        total = crews.work[crew[:, None], rows].sum(axis=1) + (rows != crews.none).sum(axis=1) * crews.move[crew]
        ends, turns = self.now.lists.ends[crew], np.arange(self._turns)
        takes = (np.diff(ends, axis=1, prepend=0) > 1) & (turns > turn[:, None]) | (turns == turn[:, None])
        width = self._random.choice([1, 1, 2, 3, 6, self._turns, 1e9, 1e9], len(crew))
        shares = np.minimum(
            takes.cumsum(axis=1) / np.where(width < 1e9, np.minimum(width, takes.sum(axis=1)), width)[:, None], 1
        )
        return Lists(crew, rows, ends + (total - self.now.clock[crew, -1])[:, None] * shares)

    def _take(self, lists: Lists, partner: Ints, stand: Ints, temperature: float) -> None:
        now, new, count = self.now, self.crews.valued(lists), len(partner)
        gain, more = new.value - now.value[lists.crew], new.cut - now.cut[lists.crew]
        paired = partner >= 0
        gain[:count][paired] += gain[partner[paired]]
        more[:count][paired] += more[partner[paired]]
        cut = now.cut.sum(axis=0)
        penalty = self._penalty(cut)
        net = gain[:count] - self._penalty(cut + more[:count]) + penalty
        luck = temperature * self._random.gumbel(size=count)
        passing = np.flatnonzero((net + luck > 0) & (np.abs(net) > 1e-7 * self.scale))
        busy: set[int] = set()
        taken: set[int] = set()
        for at in passing[np.argsort(-(net + luck)[passing])][: 3 * self._count].tolist():
            rows = [at, partner[at]] if paired[at] else [at]
            crews, stands = (
                {int(lists.crew[row]) for row in rows},
                {int(stand[row]) for row in rows} - {self.crews.none},
            )
            if crews & busy or stands & taken:
                continue
            after = self._penalty(cut + more[at])
            if gain[at] - after + penalty + luck[at] > 0:
                busy, taken, cut, penalty = busy | crews, taken | stands, cut + more[at], after
                for ours, theirs in zip((*now.lists[1:], *now[1:]), (*new.lists[1:], *new[1:]), strict=True):
                    ours[lists.crew[rows]] = theirs[rows]
        if busy:
            self._tidy()

    def _tidy(self) -> None:
        """Stands that a crew never reaches leave its list, and each stand's crew, place and turn are noted."""
        crews, (crew, stands, ends), clock = self.crews, self.now.lists, self.now.clock
        starts = np.pad(clock[:, :-1], ((0, 0), (1, 0)))
        stands[starts >= ends[:, -1:] - 1e-6] = crews.none
        clock[:] = np.minimum(clock, np.where(stands == crews.none, 0, clock).max(axis=1, keepdims=True))
        longest = int((stands != crews.none).sum(axis=1).max())
        if not 2 <= stands.shape[1] - longest <= 2 * _SPARE:
            stands = np.pad(stands[:, :longest], ((0, 0), (0, _SPARE)), constant_values=crews.none)
            self.now = crews.valued(Lists(crew, stands, ends))
            starts = np.pad(self.now.clock[:, :-1], ((0, 0), (1, 0)))
        self._crew_of, self._place_of, self._turn_of = np.zeros((3, crews.none + 1), int)
        self._crew_of[:] = -1
        self._crew_of[stands], self._place_of[stands] = crew[:, None], np.arange(stands.shape[1])
        self._turn_of[stands] = np.minimum((ends[:, None, :] <= starts[:, :, None] + 1e-6).sum(axis=2), self._turns - 1)
        self._crew_of[crews.none] = -1
