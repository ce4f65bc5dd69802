"""Stock at roadsides, plants and terminals: one balance, and one limit on room (Eq 27-35)."""

from engine.model.builder import Expression, Model, ceiling
from engine.scenario.chain import Store


def add(model: Model) -> None:
    for place, store in model.chain.stores.items():
        stocks: dict[str, Expression] = dict(store.opening)
        for period in model.chain.periods:
            stocks = _closing(model, place, store, period, stocks)
        for cargo, stock in stocks.items():
            model.charge(store.opening[cargo] - stock, cost=model.chain.stock_values.get(cargo, 0))


def _closing(model: Model, place: str, store: Store, period: str, before: dict[str, Expression]) -> Expression:
    """Each cargo's stock: a part in the store's own room, and a dearer part in extra room."""
    on_hand = model.ceilings[period].on_hand
    if not any(on_hand[place, c] or ceiling(before[c]) or (place, c, period) in model.changes for c in before):
        return before
    own, extra = {}, {}
    for cargo in before:
        key, most = (place, cargo, period), on_hand[place, cargo]
        beyond = most - store.storage if len(before) == 1 else most  # the others may fill its own room
        own[cargo] = model.variable("stock", key, min(store.storage, most))
        extra[cargo] = model.variable("extra_room", key, min(store.extra_storage, beyond))
        stock = model.stock[key] = own[cargo] + extra[cargo]
        change = model.received(*key) - model.sent(*key) + sum(model.changes.get(key, ()))
        model.rule("stock_balance", key, stock - before[cargo] - change == 0)
        model.charge(own[cargo], cost=store.holding_cost)
        model.charge(extra[cargo], cost=store.holding_cost + store.extra_storage_cost)
    for name, parts, room in (("own_room", own, store.storage), ("bought_room", extra, store.extra_storage)):
        if ceiling(total := sum(parts.values())) > room:
            model.rule(name, (place, period), total <= room)
    return {cargo: model.stock[place, cargo, period] for cargo in before}
