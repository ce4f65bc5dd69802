"""Reading one table into a small scenario, and what came of it."""

from engine.scenario.files.one_table import source
from engine.scenario.sheets import to_sheets
from tests.support import tiny_data

AROUND = to_sheets(
    tiny_data(
        periods=["May", "June"],
        sites=[{"id": "A"}, {"id": "B", "volume": 500}],
        customers=[{"id": "Town"}, {"id": "Total Energies"}],
        demand=[{"customer": "Town", "period": period, "quantity": 100} for period in ("May", "June")],
        assortments=[{"id": "pine"}, {"id": "pulp"}],
    )
)


def read(table, text, around=AROUND, **said):
    content = text if isinstance(text, bytes) else text.replace("|", "\n").encode()
    return source(content, table, around).read(table, around, **said)


def rows(reading, table=None):
    """Each as its values, in the order of their columns' names."""
    assert reading.errors == []
    own = reading.sheets[table or next(iter(reading.sheets))].values()
    return "|".join(",".join(str(row[name]) for name in sorted(row)) for row in own)


def said(reading):
    return " ".join(str(warning) for warning in reading.warnings if not warning.minor)
