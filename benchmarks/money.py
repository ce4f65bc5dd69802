"""The same company in another currency."""

from typing import Any

from engine.scenario import Scenario, from_data
from engine.scenario.columns import columns
from engine.scenario.schema import GROUPS, TABLES


def with_money_times(scenario: Scenario, factor: float) -> Scenario:
    def scaled(value: Any) -> Any:
        return [factor * corner for corner in value] if isinstance(value, list) else factor * value

    data = scenario.to_data()
    for name, record in (GROUPS | TABLES).items():
        fields = [field for field, column in columns(record).items() if column.unit.startswith("money")]
        for row in data.get(name, []) if name in TABLES else [data.get(name, {})]:
            row |= {field: scaled(row[field]) for field in fields if row.get(field) is not None}
    return from_data(data)
