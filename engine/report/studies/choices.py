"""Break-even prices and the costs of quotas, in sentences and tables."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.analysis.why.break_evens import BreakEven, Kind, priced
from engine.analysis.why.effects import Effects
from engine.analysis.why.quotas import QuotaCost
from engine.report.exhibits import table_of
from engine.report.plan.frames import Table
from engine.report.style import ranges, words
from engine.scenario import Scenario
from engine.scenario.chain import chain_of


class Terms(NamedTuple):
    """The words for one kind of choice."""

    chosen: str
    not_chosen: str
    take: str
    leave: str
    taking: str
    price: str
    per: str = ""


_PLACE = Terms("open", "closed", "open", "close", "having open", "fixed cost", " a period")
TERMS: dict[Kind, Terms] = {
    "site": Terms("leased", "not leased", "lease", "drop", "leasing", "lease"),
    "road": Terms("built", "not built", "build", "not build", "building", "cost"),
    "terminal": _PLACE,
    "plant": _PLACE,
}
_OUT_OF_TIME = "Time ran out: a longer limit would narrow it."


def amount(quantity: float, product: str, scenario: Scenario) -> str:
    return f"{words.number(quantity, int(abs(quantity) < 9.95))} {chain_of(scenario).unit(product)}"


def gain(low: float, high: float, currency: str, *, is_settled: bool) -> str:
    """A proven range that starts at 0 or above."""
    if high < 0.5:
        return "nothing"
    if low <= 0 and not ranges.is_exact(low, high):
        return f"at most {currency} {ranges.between(low, high).rpartition(' ')[2]}"
    return ranges.about(low, high, currency) if is_settled else f"{currency} {ranges.between(low, high)}"


def headline(found: BreakEven, currency: str) -> str:
    if found.break_even is None:
        return f"{found.name} {_no_flip(found)}"
    (low, high), terms, asked = found.break_even, TERMS[found.kind], f"and costs {words.number(found.price)}"
    if high < 0.5:
        return f"{found.name} adds nothing, {asked}{terms.per}"
    if not ranges.is_exact(low, high) and (low <= 0 or not found.is_settled):
        return (
            f"{found.name} breaks even at a {terms.price} of {currency} {ranges.between(low, high)}{terms.per}, {asked}"
        )
    price = ranges.about(low, high, currency) + terms.per
    if found.is_chosen and high >= found.price:
        return f"{found.name} is worth {terms.taking} up to {price}, {asked}"
    return f"{found.name} would be worth {terms.taking} below {price}, {asked}"


def _no_flip(found: BreakEven) -> str:
    if found.verdict == "needed" and found.kind == "road":
        return "is needed: the plan builds it even at a prohibitive cost"
    return {
        "fixed": f"is {'leased' if found.is_chosen else 'ruled out'} by its own lease rule, so no price changes that",
        "placed": "has a machine placed on it, so it is leased at any price",
        "due": "has a deadline to be cut by, so it is leased at any price",
        "needed": "is needed at any price: no plan meets the budgets and rules without it",
        "barred": f"cannot be {TERMS[found.kind].chosen} at any price: no plan then meets the budgets and rules",
        "useless": f"would add nothing, even if {'its lease' if found.kind == 'site' else 'it'} were free",
        "unknown": "has no answer: time ran out before a plan with the other choice was found",
    }[found.verdict]


def instead(found: BreakEven, scenario: Scenario) -> str:
    """What the plan does on the other side of the break-even price."""
    if found.break_even is None:
        return ""
    others = "the other leases" if found.kind == "site" else "its leases"
    return f"{'Without it' if found.is_chosen else 'With it'}, {_effects(found, scenario, others)}"


def _effects(found: Effects, scenario: Scenario, kept: str) -> str:
    verbs: dict[str, list[str]] = {}
    for name in (*found.added, *found.dropped):
        terms = TERMS[priced(scenario, name)[0]]
        verbs.setdefault(terms.take if name in found.added else terms.leave, []).append(name)
    moves = ", ".join(f"{verb} {words.some(names, 4)}" for verb, names in verbs.items())
    largest = sorted(found.deliveries.items(), key=lambda pair: -abs(pair[1]))[:2]
    changes = [
        f"{amount(abs(change), product, scenario)} {'more' if change > 0 else 'less'} {words.cargo_spoken(product)}"
        for product, change in largest
        if abs(change) >= 0.5
    ]
    return f"the plan would {moves or f'keep {kept}'}, and deliver {words.listing(changes) or 'about the same'}."


def proof(found: BreakEven, scenario: Scenario) -> str:
    if found.break_even is None:
        return ""
    (low, high), chain, said = found.break_even, chain_of(scenario), []
    place = chain.facilities.get(found.name)
    if not ranges.is_exact(low, high):
        said.append(f"The break-even price is proven to lie from {scenario.currency} {ranges.between(low, high)}.")
    if low - 0.5 <= found.price <= high + 0.5:
        said.append("At today's price the choice is too close to call.")
    elif found.is_chosen == (high < found.price):
        if place and place.open != "auto":
            said.append(f"The plan had no choice: it is set to be {place.open} open.")
        else:
            said.append("The plan's own choice lies within its gap: a closer solve makes the other.")
    if place and any(chain.stores[found.name].opening.values()):
        said.append("Closing it gives up its opening stock too.")
    return " ".join([*said, *([] if found.is_settled else [_OUT_OF_TIME])])


def in_full(found: BreakEven, scenario: Scenario) -> str:
    said = f"{headline(found, scenario.currency)}.", instead(found, scenario), proof(found, scenario)
    return " ".join(filter(None, said))


def flip_name(found: BreakEven) -> str:
    """For the variant that makes the other choice."""
    if found.kind == "road":
        return f"Without {found.name}" if found.is_chosen else f"With {found.name} built for nothing"
    return f"{'Never' if found.is_chosen else 'Always'} {TERMS[found.kind].take} {found.name}"


def closest(some: Sequence[BreakEven]) -> BreakEven:
    """The one whose price is nearest to flipping its choice."""

    def distance(found: BreakEven) -> float:
        return abs(sum(found.break_even) / 2 - found.price) / max(found.price, 1) if found.break_even else float("inf")

    return min(some, key=distance)


def table(some: Sequence[BreakEven], scenario: Scenario) -> Table:
    """Either all are sites, or none is."""
    currency, are_sites = scenario.currency, some[0].kind == "site"
    heads = ("Site", "Leased", "Lease cost") if are_sites else ("Road or place", "In the plan", "Cost")
    digits = dict.fromkeys((f"{label} ({currency})" for label in (heads[2], "Break-even, from", "Break-even, to")), 0)
    rows = [
        (
            found.name + f", cost{TERMS[found.kind].per}" * bool(TERMS[found.kind].per),
            "Yes" if found.is_chosen else "No",
            found.price,
            *(found.break_even or (None, None)),
            instead(found, scenario) or f"{headline(found, currency)}.",
        )
        for found in some
    ]
    frame = table_of([*heads[:2], *digits, "If the choice flips"], {}, rows).frame
    return Table(frame.astype(dict.fromkeys(digits, float)), digits)


def quota_headline(found: QuotaCost, currency: str) -> str:
    return f"{found.quota} costs {gain(*found.cost, currency, is_settled=found.is_settled)}"


def without_quota(found: QuotaCost, scenario: Scenario) -> str:
    if found.cost[0] < 0.5:  # the plans may differ by chance
        return "No better plan is proven without it."
    return f"Without it, {_effects(found, scenario, 'its leases')}"


def quota_proof(found: QuotaCost, currency: str) -> str:
    (low, high), said = found.cost, []
    if low > 0 and not ranges.is_exact(low, high):
        said.append(f"Proven from {currency} {ranges.between(low, high)}.")
    if found.penalty >= 0.5:
        said.append(f"That includes {words.money(found.penalty, currency)} in penalties.")
    return " ".join([*said, *([] if found.is_settled else [_OUT_OF_TIME])])


def quota_in_full(found: QuotaCost, scenario: Scenario) -> str:
    currency = scenario.currency
    return f"{quota_headline(found, currency)}. {without_quota(found, scenario)} {quota_proof(found, currency)}".strip()


def quota_table(some: Sequence[QuotaCost], scenario: Scenario) -> Table:
    digits = {f"Costs at {end} ({scenario.currency})": 0 for end in ("least", "most")}
    rows = [(found.quota, *found.cost, without_quota(found, scenario)) for found in some]
    return Table(table_of(["Quota", *digits, "If it is dropped"], {}, rows).frame, digits)
