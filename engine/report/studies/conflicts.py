"""Budgets that cannot be met, in sentences."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from engine.analysis.bottlenecks import Bottleneck
from engine.analysis.conflict import Explanation
from engine.report.style import words

_MOST_NAMED = 8
_MOST_ALIKE = 3  # of one kind, and of periods
_CAPACITIES = {
    "volume": ("the volume of {}", "site"),
    "hours": ("the hours of {}", "machine"),
    "capacity": ("the capacity of {}", "plant"),
    "storage": ("the storage of {}", "plant"),
    "roadside": ("the roadside storage of {}", "site"),
    "pellets": ("the pellets of {}", "supplier"),
    "wood": ("the wood of {}", "supplier"),
    "trucks": ("the trucks for {}", "product"),
}


def sentences(found: Explanation) -> Iterator[str]:
    if not found.nearest:
        lead = "The budgets are not the cause." if found.base.status == "infeasible" else "The cause was not found."
        yield f"{lead} {found.base.message}"
        return
    for names in found.conflicts:
        listed = words.listing([words.spoken(name) for name in names])
        yield f"The budgets on {listed} conflict." if names[1:] else f"The budget on {listed} cannot be met even alone."
    for name, give in found.gives.items():
        if give.needed is None or give.least is None:
            cause = "is not enough" if give.proven else "gave no plan in time"
            yield f"Raising the budget on {words.spoken(name)} alone {cause}."
            continue
        budget, needed, least = (words.objective(name, value) for value in (give.budget, give.needed, give.least))
        doubt = f" No plan meets less than {least}." * (give.needed - give.least > 0.002 * give.needed)
        rise = f"{words.title(name)} must rise from {budget} to {needed} {words.unit(name, '')}"
        yield f"{rise}{' if the others stay' * (len(found.gives) > 1)}.{doubt}{_held(give.held_by)}"
    nearest = [f"{words.spoken(name)} {words.objective(name, budget)}" for name, budget in found.nearest.items()]
    is_new = all(give.needed is None for give in found.gives.values())
    yield f"The nearest feasible budgets are {words.listing(nearest)}.{_held(found.held_by) * is_new}"


def capacities(bottlenecks: Sequence[Bottleneck], most: int = _MOST_NAMED) -> str:
    """Many of one kind are counted, so that they do not crowd out the others."""
    kinds, named = defaultdict(list), []
    for bottleneck in bottlenecks:
        kinds[bottleneck.what].append(bottleneck)
    for what, alike in kinds.items():
        phrase, noun = _CAPACITIES[what]
        if len(alike) > _MOST_ALIKE:
            named.append(
                phrase.format(words.count(len(alike), noun)) + (" in some periods" if alike[0].periods else "")
            )
        else:
            named += [phrase.format(bottleneck.name) + _when(bottleneck.periods) for bottleneck in alike]
    return "; ".join(named[:most]) + f"; and {len(named) - most} more" * (len(named) > most)


def _when(periods: Sequence[str]) -> str:
    if len(periods) > _MOST_ALIKE:
        return f" in {len(periods)} periods"
    return f" in {words.listing(periods)}" if periods else ""


def _held(bottlenecks: Sequence[Bottleneck]) -> str:
    return f" Used in full there: {capacities(bottlenecks)}." * bool(bottlenecks)
