"""Demand, contracts and revenue (Eq 1, 11, 42-45, 80, 84, 85)."""

from itertools import pairwise

from engine.model.builder import Model


def add(model: Model) -> None:
    """Sales fill one segment per corner of demand. Each earns less than the one before, so none needs a binary."""
    chain, settings = model.chain, model.chain.settings
    low, high = (1 - settings.gamma) * (1 - settings.lambda_) / 2, (1 - settings.gamma) * settings.lambda_ / 2
    weights = (low + settings.gamma, low, high, high)
    for key, sale in chain.sales.items():
        ends: dict[float, float] = {}  # by the segment's price, so that equal prices share a variable
        for number, end in enumerate((*sale.quantity[:3], sale.target)):
            price = sum(
                weight * price * (1 if corner >= number else sale.salvage)
                for corner, (weight, price) in enumerate(zip(weights, sale.price, strict=True))
            )
            ends[price] = end
        sold = 0
        for number, (price, (start, end)) in enumerate(zip(ends, pairwise((0, *ends.values())), strict=True)):
            segment = model.variable("sold", (number, *key), end - start)
            model.charge(segment, revenue=price, lost_demand=-sale.shortage_penalty)
            sold += segment
        model.rule("demand", key, model.received(*key) == sold)
        if sale.committed:
            short = model.variable("short", key, sale.committed)
            model.rule("commitment", key, sold + short >= sale.committed)
            model.charge(short, cost=sale.penalty)
        model.charge(sale.target, lost_demand=sale.shortage_penalty)
        model.charge(sale.quantity.highest - sale.target, cost=settings.delta * sale.shortage_penalty)
