"""Obligations that cannot be met and their remedies, in sentences."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from engine.analysis.bottlenecks import Bottleneck
from engine.analysis.conflict import Explanation
from engine.analysis.easings import Change, Remedy
from engine.report.style import words
from engine.scenario import Scenario
from engine.scenario.chain import chain_of
from engine.solve.obligations import Obligation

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
    "handling": ("the capacity of {}", "terminal"),
    "yard": ("the storage of {}", "terminal"),
    "trains": ("the departures on {}", "lane"),
    "quota": ("the limit of {}", "quota"),
}


def sentences(found: Explanation) -> Iterator[str]:
    """All but the remedies. The solve's own message has named the obligations."""
    if found.nearest:
        yield from _budgets(found)
    elif not found.obligations and not found.minimal:
        lead = "The budgets are not the cause." if found.base.status == "infeasible" else "The cause was not found."
        yield f"{lead} {found.base.message}"
    if found.insufficient:
        yield f"It is not enough to change only {' or only '.join(map(_obligation, found.insufficient))}."
    if found.obligations and not found.nearest and not found.remedies:
        yield "No change that gives a plan was found. Allow more time, and look again."


def remedy(found: Remedy, scenario: Scenario) -> str:
    changes = [_change(change, scenario) for change in found.changes]
    if changes[1:]:
        return f"Make these changes together: {'; '.join(changes)}. That gives a plan."
    least = "That is the least that gives a plan" if found.proven else "That gives a plan, though less may do"
    return f"{changes[0][0].upper()}{changes[0][1:]}. {least}."


def _obligation(obligation: Obligation) -> str:
    phrases = {
        "quota": "the quota {}",
        "deadline": "the deadline of {}",
        "placement": "the placement of {} on {} in {}",
    }
    return phrases[obligation.kind].format(*obligation.key)


def _change(c: Change, scenario: Scenario) -> str:
    key = tuple(c.key.values())
    old, new = (f"{value:,.10g}" if isinstance(value, float) else value for value in (c.old, c.new))
    if c.table == "budgets" and c.field:
        return f"raise the budget on {words.spoken(c.field)} from {old} to {new} {words.unit(c.field, '')}"
    if c.table == "quotas":
        cargo = next(quota.cargo for quota in scenario.quotas if quota.id == key[0])
        how = "raise the upper" if c.field == "most" else "reduce the lower"
        return f"{how} limit of {key[0]} from {old} to {new} {chain_of(scenario).unit(cargo or '')}"
    if c.table == "sites":
        deadline = _obligation(Obligation("deadline", key))
        return f"put off {deadline} from {old} to {new}" if new else f"remove {deadline}"
    placement = _obligation(Obligation("placement", key))
    return f"shorten {placement} from {old} to {new} hours" if c.field else f"remove {placement}"


def _budgets(found: Explanation) -> Iterator[str]:
    is_only_budgets = all(kind == "budget" for kind, _ in found.obligations)
    for names in found.conflicts if is_only_budgets else ():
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
