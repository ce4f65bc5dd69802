"""The answers about a plan, in sentences and tables."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.analysis.why.explain import Answers
from engine.analysis.why.levers import Lever
from engine.analysis.why.shortfalls import Cause, Shortfall, is_slight
from engine.report.exhibits import table_of
from engine.report.plan.frames import Table
from engine.report.studies import choices
from engine.report.studies.choices import amount
from engine.report.style import ranges, words
from engine.scenario import Scenario
from engine.scenario.chain import chain_of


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


def more(lever: Lever) -> str:
    if lever.unit == "kg":
        return f"{lever.step / 1000:,.0f} t more {lever.name}"
    unit, each, _ = lever.unit.partition(" a period")
    return f"{lever.step:,.0f} {unit} more {lever.name}{each and ', each period'}" if unit else f"One more {lever.name}"


def worth(lever: Lever, currency: str) -> str:
    return choices.gain(*lever.worth, currency, is_settled=lever.is_settled)


def lever_proof(lever: Lever, currency: str) -> str:
    """The range, and what it makes for each unit."""
    (low, high), units = lever.worth, lever.step / (1000 if lever.unit == "kg" else 1)
    said = [] if low <= 0 or ranges.is_exact(low, high) else [f"Proven from {ranges.between(low, high)}."]
    if lever.unit and low > 0 and high >= 0.5:
        each, unit = (low + high) / 2 / units, "t" if lever.unit == "kg" else lever.unit.partition(" a period")[0]
        said.append(f"About {currency} {words.number(float(f'{each:.2g}'), 2 * (each < 10))} for each {unit}.")
    if lever.fixed_cost:
        said.append(f"Its fixed cost of {words.money(lever.fixed_cost, currency)} over all periods comes off that.")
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
        said.append(
            f"{'They' if said else 'The answers'} are changes in the score, which is the profit adjusted by γ and δ."
        )
    return " ".join(said)


class Exhibit(NamedTuple):
    """One question's answers, for a sheet or a slide."""

    title: str
    headline: str
    table: Table
    note: str


def exhibits(found: Answers, scenario: Scenario) -> Iterator[Exhibit]:
    currency, note = scenario.currency, basis(found, scenario.currency)
    if lost := found.shortfalls:
        yield Exhibit("Why demand is lost", shortfall_headline(lost, scenario), shortfall_table(lost, scenario), note)
    for title, some in (("Break-even leases", found.leases), ("Break-even roads and places", found.assets)):
        if some:
            yield Exhibit(title, choices.headline(choices.closest(some), currency), choices.table(some, scenario), note)
    if quotas := found.quotas:
        headline = choices.quota_headline(max(quotas, key=lambda answer: sum(answer.cost)), currency)
        yield Exhibit("What quotas cost", headline, choices.quota_table(quotas, scenario), note)
    if levers := found.levers:
        note = f"{LEVER_NOTE} {note}".strip()
        yield Exhibit("Worth of one more", lever_headline(levers, currency), lever_table(levers, currency), note)
