"""A crew's year as a list of stands and the hours at which its periods end, and what such a list is worth.

The stands are laid end to end, each after its move, so every list keeps the rules of one go. Many lists are valued at
once, a row of each array for each.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.solve.matrix import Floats, Ints, Mask
from engine.solve.points import Visit
from engine.solve.stands import Guide, Stands

_HAIR = 1e-6  # of an hour
_FAULT = 3  # times the price of the wood that an hour gives, for each hour that breaks a rule


class Lists(NamedTuple):
    """`ends` [row, turn] count the hours worked so far, as if every site had its full share."""

    crew: Ints
    stands: Ints  # [row, place], filled up with the number of no stand
    ends: Floats

    def copy(self) -> "Lists":
        return Lists(self.crew.copy(), self.stands.copy(), self.ends.copy())

    def followed_by(self, other: "Lists") -> "Lists":
        stands, ends = np.concatenate([self.stands, other.stands]), np.concatenate([self.ends, other.ends])
        return Lists(np.append(self.crew, other.crew), stands, ends)


class Valued(NamedTuple):
    """`lists` have their ends moved to where a period may end. `cut` is by row, period and column of `shares`."""

    lists: Lists
    value: Floats
    cut: Floats
    hours: Floats  # [row, turn]
    is_sound: Mask
    clock: Floats  # [row, place]: the hour at which each stand is finished


class _Segments(NamedTuple):
    """Each stretch of one stand in one turn."""

    stand: Ints
    turn: Ints
    hours: Floats
    working: Floats
    is_entry: Mask
    has_move: Mask


class Crews:
    """A crew's *turns* are its periods with a share above 0, with empty ones put first so that all have as many.

    A *stand* is a site, or a part of a large one that may be cut in parts. A row of several machines is one crew.
    """

    def __init__(self, stands: Stands, guide: Guide, bonus: Floats, shares: Floats) -> None:
        """A visit earns its `bonus` [k, s, t] besides. The cut is counted by each column of `shares` [s, ·]."""
        self._stands, chain, turns = stands, stands.chain, len(stands.t)
        self.machine = k = np.flatnonzero(stands.is_harvester & (stands.hours > 0).any(axis=1))
        self.period = np.argsort(stands.hours[k] > 0, axis=1, kind="stable")  # [crew, turn]
        self._first_turn = (stands.hours[k] == 0).sum(axis=1)
        volume = self._divide(guide)
        s, self.none = self.site, len(self.site)

        def by_turn(table: Floats) -> Floats:
            return np.take_along_axis(table[k], self.period, axis=1)

        def by_job(table: Floats) -> Floats:
            """With a last stand and a last turn for none."""
            own = np.take_along_axis(table[np.ix_(k, s)], self.period[:, None, :], axis=2)
            return np.pad(own, ((0, 0), (0, 1), (0, 1)))

        self.most, self._regular = (
            by_turn(stands.hours),
            by_turn(stands.share * stands.of_machines("regular_hours")[:, None]),
        )
        self._owned = stands.of_machines("owned")[k, None]
        self._most_each = np.maximum(self.most / (self._owned + stands.of_machines("rentable")[k, None]), _HAIR)
        self.regular = self._regular * np.maximum(self._owned, 1)
        self.carries_on = bool(chain.crews)
        self._least = by_turn(stands.share * np.maximum(stands.of_machines("min_hours"), 1)[:, None])
        self._costs = {name: by_turn(cost) for name, cost in guide.costs.items()}
        self.move = stands.of_machines("move_hours")[k]
        self.horizon = float(self.most.sum(axis=1).max() + 10)
        rate = stands.full_rate[np.ix_(k, s)]
        self.rate = np.pad(rate, ((0, 0), (0, 1)))
        self.work = np.pad(np.minimum(volume / np.maximum(rate, 1e-12), self.horizon), ((0, 0), (0, 1)))
        self.can_work = by_job(stands.rate) > 0
        self._fault = _FAULT * max(guide.price, 1e-9) * rate.max(initial=1)
        is_due = np.array([bool(site.cut_by) for site in stands.sites])
        margin = np.where(np.isfinite(guide.margin), guide.margin, -guide.price) + (is_due * guide.price)[:, None]
        self.gain = np.where(self.can_work, by_job(margin) * self.rate[:, :, None], -self._fault)  # for an hour
        self._slowness = by_job(stands.full_rate[:, :, None] / np.where(stands.rate > 0, stands.rate, np.inf))
        self._slowness[~self.can_work] = 1
        self.gain[:, :, turns] = self._slowness[:, :, turns] = 0
        self._bonus = by_job(bonus) if bonus.any() else None
        self.lease = np.append(guide.lease[s] / np.bincount(s)[s], 0)
        self._move_cost = self._costs["moves_made"].max(axis=1)
        homes = [stands.s.get(chain.machines[stands.machines[m].id].start_site or "", -1) for m in k]
        self._is_start = np.append(s, -2) == np.array(homes)[:, None]  # [crew, stand]
        self._shares = np.pad(shares[s], ((0, 1), (0, 0))).T.copy()

    def _divide(self, guide: Guide) -> Floats:
        """Sets each stand's `site`, and gives its volume."""
        stands = self._stands
        output = (stands.rate * stands.hours[:, None, :])[self.machine].max(axis=(0, 2), initial=0)
        sites = np.flatnonzero(guide.is_open & (output > 0))
        in_parts = stands.of_sites("in_parts")[sites] > 0
        if not stands.chain.crews:
            in_parts = stands.volume[sites] > output[sites] * max(len(stands.t) / 4, 1)
        volume = np.where(in_parts, stands.volume[sites], stands.of_sites("volume")[sites])
        parts = np.where(in_parts, np.ceil(volume / output[sites] * 24 / max(len(stands.t), 12)), 1).astype(int)
        self.site = sites.repeat(parts)
        found: Floats = (volume / parts).repeat(parts)
        return found

    def valued(self, lists: Lists) -> Valued:
        lists, clock, parts = self._segments(lists)
        crew, (count, turns) = lists.crew, lists.ends.shape
        job = (crew[:, None] * (self.none + 1) + parts.stand) * (turns + 1) + parts.turn
        cell = (np.arange(count)[:, None] * (turns + 1) + parts.turn).ravel()

        def by_turn(amounts: Floats) -> Floats:
            return np.bincount(cell, amounts.ravel(), count * (turns + 1)).reshape(count, -1)[:, :turns].astype(float)

        value = (parts.working * self.gain.take(job) - parts.is_entry * self.lease[parts.stand]).sum(axis=1)
        is_visit = parts.working > _HAIR
        returns = is_visit & ~parts.is_entry & (not self.carries_on)
        value -= (parts.has_move | returns).sum(axis=1) * self._move_cost[crew]
        if self._bonus is not None:
            value += (is_visit * self._bonus.take(job)).sum(axis=1)
        hours = by_turn(parts.hours + parts.working * (self._slowness.take(job) - 1) + returns * self.move[crew, None])
        is_at_work, owned = hours > _HAIR, self._owned[crew]
        units = np.maximum(np.ceil((np.minimum(hours, self.most[crew]) - _HAIR) / self._most_each[crew]), owned)
        regular = np.minimum(hours, units * self._regular[crew])
        costs = {name: cost[crew] for name, cost in self._costs.items()}
        spent = regular * costs["crew_regular"] + (hours - regular) * costs["crew_overtime"]
        spent += (units - owned) * costs["rented"]
        wrong = np.maximum(np.maximum(hours - self.most[crew], is_at_work * self._least[crew] - hours), 0)
        faults = (wrong > _HAIR).sum(axis=1) + (is_visit & ~self.can_work.take(job)).sum(axis=1)
        value -= spent.sum(axis=1) + self._fault * (wrong.sum(axis=1) + faults)
        volume = parts.working * self.rate[crew[:, None], parts.stand]
        cut = np.zeros((count, turns, len(self._shares)))
        cut[np.arange(count)[:, None], self.period[crew]] = np.stack(
            [by_turn(volume * shares[parts.stand]) for shares in self._shares], axis=2
        )
        return Valued(lists, value, cut, hours, faults == 0, clock)

    def _segments(self, lists: Lists) -> tuple[Lists, Floats, _Segments]:
        crew, stands, ends = lists
        (count, places), turns = stands.shape, ends.shape[1]
        rows = np.arange(count)[:, None]
        move = np.where(stands == self.none, 0, self.move[crew][:, None])
        is_there = self._is_start[crew, stands[:, 0]] & (ends[rows[:, 0], self._first_turn[crew]] > 1)
        move[is_there, 0] = 0
        length = self.work[crew[:, None], stands] + move
        clock = length.cumsum(axis=1)
        ends = self._snapped(lists, clock, clock - length, move)
        is_end = np.zeros((count, places + turns), bool)
        is_end[rows, self.place_at(clock, ends - _HAIR) + np.arange(turns)] = True
        turn = is_end.cumsum(axis=1, dtype=np.int32) - is_end
        place = np.minimum(np.arange(places + turns, dtype=np.int32) - turn, places - 1)
        at = rows * places + place
        stop = np.where(is_end, ends.take(rows * turns + np.minimum(turn, turns - 1)), clock.take(at))
        hours = np.diff(stop, axis=1, prepend=0) * (turn < turns)
        began = (clock - length).take(at)
        working = np.clip(stop - began - move.take(at), 0, hours)
        is_entry = (hours > _HAIR) & (stop - hours < began + _HAIR)
        has_move = is_entry & ~(is_there[:, None] & (place == 0))
        return Lists(crew, stands, ends), clock, _Segments(stands.take(at), turn, hours, working, is_entry, has_move)

    def place_at(self, clock: Floats, hours: Floats) -> Ints:
        """In each row, the place of the stand that is being worked at these hours."""
        count, places = clock.shape
        rows = np.arange(count)[:, None]
        offset = rows * 2.0 * self.horizon
        found = np.searchsorted((np.minimum(clock, 1.5 * self.horizon) + offset).ravel(), hours + offset)
        place: Ints = np.clip(found - rows * places, 0, places - 1).astype(np.int32)
        return place

    def _snapped(self, lists: Lists, clock: Floats, starts: Floats, move: Floats) -> Floats:
        """A period ends between two stands unless the crew can carry on, with an hour's work on either side."""
        crew, stands, ends = lists
        (count, places), turns = stands.shape, ends.shape[1]
        ends = np.maximum.accumulate(np.clip(ends, 0, np.minimum(clock[:, -1:], self.horizon)), axis=1)
        at = np.arange(count)[:, None] * places + self.place_at(clock, ends)
        start, finish = starts.take(at), clock.take(at)
        job = (crew[:, None] * (self.none + 1) + stands.take(at)) * (turns + 1) + np.arange(turns)
        is_idle = np.diff(ends, axis=1, prepend=0) < 1
        must_break = is_idle.copy()
        must_break[:, :-1] |= is_idle[:, 1:]
        may_go_on = self.can_work.take(job + 1) | (np.arange(turns) == turns - 1)
        is_early = (ends - start < move.take(at) + 1) | ~self.can_work.take(job) & ~is_idle
        is_early |= must_break & (ends - start < finish - ends)
        is_late = must_break | ~may_go_on | (finish - ends < 1)
        ends = np.where(finish - ends < _HAIR, finish, np.where(is_early, start, np.where(is_late, finish, ends)))
        snapped: Floats = np.maximum.accumulate(np.minimum(ends, self.horizon), axis=1)
        return snapped

    def visits(self, lists: Lists) -> Iterator[Visit]:
        """In each crew's order."""
        _, _, parts = self._segments(lists)
        stands = self._stands
        for row, segment in np.argwhere(parts.working > _HAIR):
            crew, at = lists.crew[row], (row, segment)
            machine, site = stands.machines[self.machine[crew]], stands.sites[self.site[parts.stand[at]]]
            period = stands.chain.periods[self.period[crew, parts.turn[at]]]
            yield Visit(machine.id, site.id, period, self.carries_on and not parts.has_move[at])
