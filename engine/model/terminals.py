"""What a terminal receives. Its stock is kept like any store's."""

from engine.model.builder import Model, ceiling


def add(model: Model) -> None:
    for terminal, period in model.each(model.chain.terminals):
        key = terminal.id, period
        received = sum(model.received(terminal.id, cargo, period) for cargo in model.chain.cargoes.takes[terminal.id])
        if terminal.capacity is not None and ceiling(received) > (most := model.chain.share(*key) * terminal.capacity):
            model.rule("terminal_capacity", key, received <= most)
        model.charge(received, cost=terminal.handling_cost)
