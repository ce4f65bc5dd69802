"""The usual quotas under the names that a manager has for them. Each is one row of the general table."""

from itertools import count
from typing import NamedTuple

from engine.scenario import limits
from engine.scenario.cargoes import LOGS, WOOD
from engine.scenario.editing.edits import Edit
from engine.scenario.problems import refusal, shown
from engine.scenario.sheets import Row, Sheets, keyed, names_in


class Kind(NamedTuple):
    """`asks` are the limits and periods that the manager may fill in, and `fixed` is the rest of the row."""

    name: str
    help: str
    asks: tuple[str, ...]
    fixed: Row


KINDS = {
    "An allowable cut": Kind(
        "Allowable cut", "The most that may be cut in all these periods together.",
        ("most", "first", "last"), {"measure": "cut"},
    ),
    "A yearly contract": Kind(
        "Yearly contract",
        "What one buyer gets in all these periods together. A customer still takes no more than its demand in each.",
        ("least", "most", "first", "last"), {"measure": "delivered"},
    ),
    "A safety stock": Kind(
        "Safety stock", "The least wood in stock at the end of each of these periods.",
        ("least", "first", "last"), {"measure": "stock"},
    ),
    "A closing stock": Kind(
        "Closing stock", "The least wood in stock at the end of the last period.", ("least",), {"measure": "stock"}
    ),
    "An even cut": Kind(
        "Even cut", "The least and the most that is cut in each of these periods.",
        ("least", "most", "first", "last"), {"measure": "cut", "each_period": True},
    ),
}  # fmt: skip


def places(sheets: Sheets, kind: Kind) -> list[str]:
    """Those that fit its measure, the likeliest first."""
    groups = [str(row["group"]) for row in sheets["sites"].values() if "group" in row]
    stands, yards = [*groups, *names_in(sheets, "sites")], names_in(sheets, "plants", "terminals")
    fitting = {"cut": stands, "delivered": names_in(sheets, "customers") + yards, "stock": yards + stands}
    return list(dict.fromkeys(fitting[str(kind.fixed["measure"])]))


def cargoes(sheets: Sheets, kind: Kind) -> list[str]:
    others = {"cut": (LOGS,), "delivered": (*names_in(sheets, "products"), *WOOD), "stock": WOOD}
    return list(dict.fromkeys((*names_in(sheets, "assortments"), *others[str(kind.fixed["measure"])])))


def with_quota(sheets: Sheets, kind: Kind, entered: Row) -> Edit:
    """Named after its kind and place. One that is there already is not added again."""
    row, periods = kind.fixed | entered, names_in(sheets, "periods")
    if "first" not in kind.asks and periods:
        row["first"] = periods[-1]
    _check(row, periods)
    if any(row | {"id": other.get("id", "")} == other for other in sheets["quotas"].values()):
        return Edit(sheets, "")
    start = f"{kind.name}, {row['place']}"[: limits.NAME_LENGTH - 6].strip() if "place" in row else kind.name
    taken = set(names_in(sheets, "quotas"))
    name = next(name for n in count(1) if (name := start + f" {n}" * (n > 1)) not in taken)
    rows = sheets["quotas"] | keyed([{"id": name, **row}])
    return Edit(sheets | {"quotas": rows}, f"Quotas: added {shown(name)}")


def _check(row: Row, periods: list[str]) -> None:
    if row["measure"] == "delivered" and not {"place", "cargo"} <= row.keys():
        raise refusal("Choose the buyer and the cargo of this contract.")
    if row.keys().isdisjoint(("least", "most")):
        raise refusal("Enter a limit.")
    if "most" in row and float(row.get("least", 0)) > float(row["most"]):
        raise refusal("At least is above at most. Swap them.")
    order = {period: at for at, period in enumerate(periods)}
    if order.get(str(row.get("first")), 0) > order.get(str(row.get("last")), len(order)):
        raise refusal("From comes after To. Swap them.")
    if row.get("penalty") == 0:
        raise refusal("Enter a penalty above 0, or leave it blank for a limit that must hold.")
