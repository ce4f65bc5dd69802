"""Suppliers of pellets and wood (Eq 4, 54-57)."""

from engine.model.builder import Model, ceiling
from engine.model.tiers import add_tier_pricing
from engine.scenario.chain import regional_weight


def add(model: Model) -> None:
    chain = model.chain
    for supplier, period in model.each(chain.suppliers):
        key = supplier.id, period
        delivered = model.sent(supplier.id, supplier.cargo, period)
        most = min(chain.share(*key) * supplier.capacity, ceiling(delivered))
        order, ordered = add_tier_pricing(model, "order", key, chain.supplier_tiers(*key), most)
        model.rule("order_delivered", key, delivered == order)
        model.charge(ordered, development=regional_weight(supplier))
