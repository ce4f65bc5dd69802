"""The answers about a plan, in sentences and tables."""

from collections.abc import Iterator, Sequence

from engine.analysis.why.break_evens import Lease
from engine.analysis.why.explain import Answers
from engine.analysis.why.levers import Lever
from engine.analysis.why.shortfalls import Cause, Shortfall, is_slight
from engine.report.exhibits import table_of
from engine.report.plan.frames import Table
from engine.report.style import ranges, words
from engine.scenario import Scenario
from engine.scenario.chain import chain_of

_NO_FLIP = {
    "fixed": "is {} by its own lease rule, so no price changes that",
    "placed": "has a machine placed on it, so it is leased at any price",
    "needed": "is needed at any price: no plan meets the budgets and rules without it",
    "barred": "cannot be leased at any price: no plan then meets the budgets and rules",
    "useless": "would add nothing, even if its lease were free",
    "unknown": "has no answer: time ran out before a plan with the other choice was found",
}


def amount(quantity: float, product: str, scenario: Scenario) -> str:
    return f"{words.number(quantity, int(abs(quantity) < 9.95))} {chain_of(scenario).unit(product)}"


def loss(found: Shortfall, scenario: Scenario) -> str:
    lost, share = amount(found.lost, found.product, scenario), words.percent(found.lost / found.target)
    return f"{words.cargo(found.product)}: {lost} lost, {share} of demand."


def limit(cause: Cause, product: str, scenario: Scenario) -> str:
    if cause.fetches is None or cause.costs is None:
        return cause.limit
    digits = 2 if cause.costs - cause.fetches < 2 else 0
    fetches, costs = (f"{scenario.currency} {words.number(value, digits)}" for value in (cause.fetches, cause.costs))
    others = ", counting the other sales that it would displace" if cause.displaces else ""
    chain = chain_of(scenario)
    quantities = (sale.quantity.lowest < sale.target for (_, name, _), sale in chain.sales.items() if name == product)
    unsure = ", allowing for unsure demand," if chain.products[product].salvage < 1 and any(quantities) else ""
    lead = f"It does not pay: a further {chain.unit(product)} sells at {fetches}"
    return f"{lead}{unsure} and costs {costs} to deliver{others}"


def trial(cause: Cause, product: str, scenario: Scenario) -> str:
    return f"With {cause.change}, deliveries rise by {amount(cause.rise, product, scenario)}."


def cause_words(cause: Cause, product: str, scenario: Scenario) -> str:
    return f"{limit(cause, product, scenario)}. {trial(cause, product, scenario)}"


def remark(found: Shortfall, scenario: Scenario) -> str:
    """What the causes leave unsaid."""
    if found.regained >= 0.1 * found.lost:
        part = "all" if found.regained >= 0.9999 * found.lost else amount(found.regained, found.product, scenario)
        return f"A closer solve delivers {part} of this: that much was lost only within the solver's gap."
    if found.causes:
        return ""
    if is_slight(found.lost - found.regained, found.target):
        return "That is too little to look for a cause."
    return "No change that was tried raises its deliveries." if found.is_done else "No cause has been found yet."


def shortfall_headline(found: Sequence[Shortfall], scenario: Scenario) -> str:
    if not found:
        return "All demand is met"
    worst = max(found, key=lambda shortfall: (bool(shortfall.causes), shortfall.lost / shortfall.target))
    lead = loss(worst, scenario)
    return f"{lead} {limit(worst.causes[0], worst.product, scenario)}" if worst.causes else lead.removesuffix(".")


def shortfall_lines(found: Sequence[Shortfall], scenario: Scenario) -> Iterator[str]:
    for shortfall in found:
        yield f"{loss(shortfall, scenario)} {remark(shortfall, scenario)}".strip()
        yield from (f"  {cause_words(cause, shortfall.product, scenario)}" for cause in shortfall.causes)


def shortfall_table(found: Sequence[Shortfall], scenario: Scenario) -> Table:
    rows = [
        (words.cargo(s.product), amount(s.lost, s.product, scenario), *said)
        for s in found
        for said in (
            *((f"{limit(cause, s.product, scenario)}.", trial(cause, s.product, scenario)) for cause in s.causes),
            *([(remark(s, scenario), "")] if remark(s, scenario) else []),
        )
    ]
    return table_of(["Product", "Lost", "Cause", "What was tried"], {}, rows)


def lease_headline(lease: Lease, currency: str) -> str:
    if lease.break_even is None:
        return f"{lease.site} {_NO_FLIP[lease.verdict].format('leased' if lease.leased else 'ruled out')}"
    (low, high), asked = lease.break_even, words.number(lease.price)
    if not ranges.is_exact(low, high) and (low <= 0 or not lease.is_settled):
        return f"{lease.site} breaks even at a lease of {currency} {ranges.between(low, high)}, and costs {asked}"
    price = ranges.about(low, high, currency)
    if lease.leased and high >= lease.price:
        return f"{lease.site} is worth leasing up to {price}, and costs {asked}"
    return f"{lease.site} would be worth leasing below {price}, and costs {asked}"


def instead(lease: Lease, scenario: Scenario) -> str:
    """What the plan does on the other side of the break-even price."""
    if lease.break_even is None:
        return ""
    moves = [
        f"{verb} {words.some(sites, 4)}" for verb, sites in (("lease", lease.added), ("drop", lease.dropped)) if sites
    ]
    largest = sorted(lease.deliveries.items(), key=lambda pair: -abs(pair[1]))[:2]
    changes = [
        f"{amount(abs(change), product, scenario)} {'more' if change > 0 else 'less'} {words.cargo_spoken(product)}"
        for product, change in largest
        if abs(change) >= 0.5
    ]
    delivery = f"deliver {words.listing(changes) or 'about the same'}"
    lead = "Without it" if lease.leased else "With it"
    return f"{lead}, the plan would {', '.join(moves) or 'keep the other leases'}, and {delivery}."


def lease_proof(lease: Lease, currency: str) -> str:
    if lease.break_even is None:
        return ""
    (low, high), said = lease.break_even, []
    if not ranges.is_exact(low, high):
        said.append(f"The break-even price is proven to lie from {currency} {ranges.between(low, high)}.")
    if low - 0.5 <= lease.price <= high + 0.5:
        said.append("At today's price the choice is too close to call.")
    elif lease.leased == (high < lease.price):
        said.append("The plan's own choice lies within its gap: a closer solve makes the other.")
    return " ".join([*said, *([] if lease.is_settled else ["Time ran out: a longer limit would narrow it."])])


def lease_words(lease: Lease, scenario: Scenario) -> str:
    said = (
        f"{lease_headline(lease, scenario.currency)}.",
        instead(lease, scenario),
        lease_proof(lease, scenario.currency),
    )
    return " ".join(filter(None, said))


def closest(leases: Sequence[Lease]) -> Lease:
    """The one whose price is nearest to flipping its choice."""

    def distance(lease: Lease) -> float:
        return abs(sum(lease.break_even) / 2 - lease.price) / max(lease.price, 1) if lease.break_even else float("inf")

    return min(leases, key=distance)


def lease_table(leases: Sequence[Lease], scenario: Scenario) -> Table:
    currency = scenario.currency
    digits = dict.fromkeys(
        (f"{label} ({currency})" for label in ("Lease cost", "Break-even, from", "Break-even, to")), 0
    )
    rows = [
        (
            lease.site,
            "Yes" if lease.leased else "No",
            lease.price,
            *(lease.break_even or (None, None)),
            instead(lease, scenario) or f"{lease_headline(lease, currency)}.",
        )
        for lease in leases
    ]
    table = table_of(["Site", "Leased", *digits, "If the choice flips"], {}, rows)
    return Table(table.frame.astype(dict.fromkeys(digits, float)), digits)


def more(lever: Lever) -> str:
    if lever.unit == "kg":
        return f"{lever.step / 1000:,.0f} t more {lever.name}"
    unit, each, _ = lever.unit.partition(" a period")
    return f"{lever.step:,.0f} {unit} more {lever.name}{each and ', each period'}" if unit else f"One more {lever.name}"


def worth(lever: Lever, currency: str) -> str:
    low, high = lever.worth
    if high < 0.5:
        return "nothing"
    if low <= 0 and not ranges.is_exact(low, high):
        return f"at most {currency} {ranges.between(low, high).rpartition(' ')[2]}"
    return ranges.about(low, high, currency) if lever.is_settled else f"{currency} {ranges.between(low, high)}"


def lever_proof(lever: Lever, currency: str) -> str:
    """The range, and what it makes for each unit."""
    (low, high), units = lever.worth, lever.step / (1000 if lever.unit == "kg" else 1)
    said = [] if low <= 0 or ranges.is_exact(low, high) else [f"Proven from {ranges.between(low, high)}."]
    if lever.unit and low > 0:
        each, unit = (low + high) / 2 / units, "t" if lever.unit == "kg" else lever.unit.partition(" a period")[0]
        said.append(f"About {currency} {words.number(float(f'{each:.2g}'), 2 * (each < 10))} for each {unit}.")
    return " ".join([*said, *([] if lever.is_settled else ["Time ran out."])])


def lever_words(lever: Lever, currency: str) -> str:
    return f"{more(lever)}: {worth(lever, currency)}. {lever_proof(lever, currency)}".strip()


def lever_headline(levers: Sequence[Lever], currency: str) -> str:
    if not (proven := [lever for lever in levers if lever.worth[0] >= 0.5]):
        return "Nothing that was tried is proven to add to the profit"
    return f"{more(proven[0])} is worth {worth(proven[0], currency)}"


def lever_table(levers: Sequence[Lever], currency: str) -> Table:
    digits = {f"At least ({currency})": 0, f"At most ({currency})": 0}
    rows = [(more(lever), worth(lever, currency), *lever.worth) for lever in levers]
    return table_of(["What is added", "Worth"], digits, rows)


LEVER_NOTE = "Each is what the step adds over all periods, before what it costs to get, and with nothing else added."


def basis(found: Answers, currency: str) -> str:
    """Why the differences are not from the plan's own profit, where they are not."""
    if not (found.closer and found.closer.objectives and found.base.objectives):
        return ""
    closer, own = found.closer.objectives, found.base.objectives
    said = []
    if closer.score - own.score >= 0.5:
        said.append(
            f"These answers start from a closer solve of the same scenario, with a profit of "
            f"{words.money(closer.profit, currency)} against this plan's {words.number(own.profit)}."
        )
    if abs(closer.score - closer.profit) >= 0.5:
        said.append("They are changes in the score, which is the profit adjusted by γ and δ.")
    return " ".join(said)
