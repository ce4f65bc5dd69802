"""Whether a scenario is too large to plan. Every limit that it passes is named at once."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from pydantic import ValidationError

from engine.scenario import limits
from engine.scenario.cargoes import WOOD
from engine.scenario.lanes import cargoes_of, count_lanes
from engine.scenario.problems import Problem, ScenarioError
from engine.scenario.schema import TABLES, Scenario

SPLIT = "plan each district as a scenario of its own"


class _Size(NamedTuple):
    amount: int
    limit: int
    what: str
    advice: str


def refuse_many_rows(data: Mapping[str, Any]) -> None:
    """Before any row is checked. The limits on the model are named too, as far as such data tells them."""
    lengths = Counter({name: len(value) for name, value in data.items() if isinstance(value, list | tuple)})
    rows, longest = sum(lengths[name] for name in TABLES), max(TABLES, key=lengths.__getitem__)
    advice = f"Its longest table is {longest}, with {lengths[longest]:,}. Leave out rows there, or {SPLIT}."
    own = [
        _Size(lengths["periods"], limits.PERIODS, "periods", "Use longer periods."),
        _Size(rows, limits.ROWS, "rows", advice),
    ]
    if any(size.amount > size.limit for size in own):
        model = [_placements(lengths["machines"], lengths["sites"], lengths["periods"])]
        if rows <= 2 * limits.ROWS:
            with suppress(ValidationError):
                model = list(_model(Scenario.model_validate(data)))
        _refuse([*own, *model])


def refuse_large_model(scenario: Scenario) -> None:
    _refuse(_model(scenario))


def _refuse(sizes: Iterable[_Size]) -> None:
    if past := [size for size in sizes if size.amount > size.limit]:
        said = "The scenario has {:,} {}, past the limit of {:,}. {}"
        raise ScenarioError(Problem(said.format(size.amount, size.what, size.limit, size.advice)) for size in past)


def _model(s: Scenario) -> Iterator[_Size]:
    periods, lanes = len(s.periods), count_lanes(s)
    advice = f"Use fewer or longer periods, leave out places that the plan does not need, or {SPLIT}."
    yield _Size(lanes * periods, limits.LANE_PERIODS, f"lane-periods ({lanes:,} lanes × {periods:,} periods)", advice)
    yield _placements(len(s.machines), len(s.sites), periods)
    items = len(s.plants) + len(s.customers) + len(s.suppliers) + len(s.supplier_tiers) + len(s.truck_tiers)
    items += len(s.terminals) * (len(s.assortments) + len(WOOD))
    if any(row.downgrade for row in s.assortments):
        items += sum(map(len, cargoes_of(s).yielded.values()))
    yield _Size(
        items * periods, limits.ITEM_PERIODS, "plants, customers, suppliers, tiers and stocks × periods", advice
    )
    groups = Counter([*(site.group for site in s.sites if site.group), *(None for _ in s.sites)])
    covered = sum(groups[quota.place] or 1 for quota in s.quotas)
    yield _Size(covered * periods, limits.QUOTA_TERMS, "sites in quotas × periods", "Use fewer quotas or periods.")


def _placements(machines: int, sites: int, periods: int) -> _Size:
    what = f"machine rows × sites × periods ({machines:,} × {sites:,} × {periods:,})"
    advice = f"Use fewer or longer periods, leave out sites that will not be cut in them, or {SPLIT}."
    return _Size(machines * sites * periods, limits.PLACEMENTS, what, advice)
