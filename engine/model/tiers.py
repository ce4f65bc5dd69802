"""All-units prices, for pellets and hired trucks alike."""

from collections.abc import Sequence

from engine.model.builder import Expression, Key, Model
from engine.model.variables import VARIABLES
from engine.scenario.chain import Tier

ON_THRESHOLD = 1e-6


def add_tier_pricing(
    model: Model, name: str, key: Key, tiers: Sequence[Tier], most: float
) -> tuple[Expression, Expression]:
    """A quantity, all charged at the price of the tier it falls in (Eq 4 and 5, made linear).

    A tier of whole numbers ends 1 below the next threshold. Gives the quantity, and 1 where it is above 0.
    """
    step = 1 if VARIABLES[f"{name}_quantity"].rank else 0
    ends = [tier.threshold - step for tier in tiers[1:]] + [most]
    quantities, choices = [], []
    for number, (tier, end) in enumerate(zip(tiers, ends, strict=False)):
        end = min(end, most)
        if tier.threshold > end + ON_THRESHOLD:
            continue
        index = (number, *key)
        chosen = model.variable(f"{name}_tier", index, 1)
        quantity = model.variable(f"{name}_quantity", index, end)
        model.rule(f"{name}_tier_start", index, quantity >= min(tier.threshold, end) * chosen)
        model.rule(f"{name}_tier_end", index, quantity <= end * chosen)
        model.charge(quantity, cost=tier.price)
        quantities.append(quantity)
        choices.append(chosen)
    if len(choices) > 1:
        model.rule(f"{name}_one_tier", key, sum(choices) <= 1)
    return sum(quantities), sum(choices)
