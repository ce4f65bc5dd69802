"""Machines that the manager has placed."""

from engine.model.builder import Model


def add(model: Model) -> None:
    for row in model.chain.scenario.placements:
        key = row.machine, row.site, row.period
        family = "visit" if model.chain.machines[row.machine].moves else "placed"
        model.rule("placement", key, model.variables[family].get(key, 0) >= 1)
        if row.hours:
            model.rule("placement_hours", key, model.working.get(key, 0) >= row.hours)
