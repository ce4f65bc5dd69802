"""Deliveries against each contract, and each quota, over the whole year."""

from engine.analysis.year.account import Account, Key
from engine.analysis.year.limits import Limit
from engine.analysis.year.tracking import Year
from engine.report.plan.topic import Topic
from engine.report.style import words
from engine.report.year import columns

DELIVERIES, QUOTAS = "Deliveries this year", "Quotas this year"
_SLIVER = 0.5  # less short, or less outside a limit, is not shown: actuals are typed in whole numbers


def deliveries(year: Year) -> Topic | None:
    """What falls short comes first, and then the largest."""
    shown, forecast = columns.accounts(year), year.forecast
    keys = (key for account in shown.values() for name in ("sold", "committed") for key in account.keys(name))
    short = {key: _short(forecast, key) for key in dict.fromkeys(key._replace(measure="sold") for key in keys)}
    if not short:
        return None
    units = forecast.units | year.approved.units
    has_contracts, rows = any(account.keys("committed") for account in shown.values()), []
    for key in sorted(short, key=lambda key: (-short[key], -year.approved.total(key))):
        product = f"{words.cargo(key.cargo)} ({units.get(key.cargo, 'm³')})"
        committed = forecast.total(key._replace(measure="committed"))
        contract = (committed or None, short[key] if committed else None) * has_contracts
        rows.append((key.place, product, *(account.total(key) for account in shown.values()), *contract))
    so_far = " so far" * bool(year.unplanned)
    table = columns.table(
        ["Customer", "Product"], [*shown, *(f"Committed{so_far}", f"Short{so_far}") * has_contracts], rows
    )
    note = "Short adds up each period's shortfall: no period makes up for another." * has_contracts
    return Topic(DELIVERIES, _contracts(year, short) if has_contracts else _largest_move(year, short), table, note)


def _short(account: Account, key: Key) -> float:
    promised = key._replace(measure="committed")
    short = sum(max(account.total(promised, [at]) - account.total(key, [at]), 0) for at in account.periods)
    return short if short >= _SLIVER else 0


def _contracts(year: Year, short: dict[Key, float]) -> str:
    customers = list(dict.fromkeys(key.place for key in sorted(short, key=lambda key: -short[key]) if short[key]))
    if not customers:
        return "No commitment has been missed so far." if year.unplanned else "Every commitment is forecast to be met."
    verb = "have fallen" if year.unplanned else "fall"
    return f"Deliveries {verb} short of the commitment to {words.some(customers, 3)}."


def _largest_move(year: Year, keys: dict[Key, float]) -> str:
    approved = year.approved_so_far if year.unplanned else year.approved
    changes = {key: year.forecast.total(key) - approved.total(key) for key in keys}
    key, change = max(changes.items(), key=lambda pair: abs(pair[1]))
    if abs(change) < _SLIVER:
        return f"Every customer's deliveries are as approved{' so far' * bool(year.unplanned)}."
    amount = f"{words.number(abs(change))} {approved.units.get(key.cargo, 'm³')} {'more' if change > 0 else 'less'}"
    return f"The largest change is {amount} {words.cargo_spoken(key.cargo)} to {key.place}."


def quotas(year: Year) -> Topic | None:
    """Against the limits that were approved."""
    if not year.baseline.limits:
        return None
    shown, rows, missed = columns.accounts(year), [], []
    for limit in year.baseline.limits:
        when = words.span(limit.windows[0][0], limit.windows[-1][-1]) + ", each period" * bool(limit.windows[1:])
        outside = _outside(limit, year.forecast)
        missed += [limit.quota] * bool(outside)
        result = "Not missed so far" if year.unplanned else "Met"
        if outside:
            where = f" in {words.some(list(outside), 3)}" * bool(limit.windows[1:])
            result = f"Missed{where}, by {words.number(sum(outside.values()))} {limit.unit}"
        rows.append((limit.quota, when, _limit(limit), *(_nearest(limit, each) for each in shown.values()), result))
    finding = "No quota has been missed so far." if year.unplanned else "Every quota is forecast to be met."
    if missed:
        finding = f"The year misses {words.some(missed, 3)}."
    note = "The limits are the approved ones."
    if any(limit.windows[1:] for limit in year.baseline.limits):
        note += " A quota on each period shows the period that is furthest outside its limits, or nearest to them."
    return Topic(QUOTAS, finding, columns.table(["Quota", "When", "Limit"], list(shown), rows, "Result"), note)


def _limit(limit: Limit) -> str:
    least, most = (words.number(end or 0) for end in (limit.least, limit.most))
    if limit.least is not None and limit.most is not None:
        return f"{words.span(least, most)} {limit.unit}"
    return f"At least {least} {limit.unit}" if limit.most is None else f"At most {most} {limit.unit}"


def _nearest(limit: Limit, account: Account) -> float | None:
    def room(amount: float) -> float:
        above_least = amount - limit.least if limit.least is not None else float("inf")
        return min(above_least, limit.most - amount) if limit.most is not None else above_least

    amounts = (limit.measured(account, window) for window in limit.windows if window[0] in account.periods)
    return min(amounts, key=room, default=None)


def _outside(limit: Limit, account: Account) -> dict[str, float]:
    """By each window's last period. One that the account does not cover to its end can still reach its least."""
    found = {}
    for window in limit.windows:
        amount = limit.measured(account, window)
        found[window[-1]] = limit.above(amount) + limit.below(amount) * (window[-1] in account.periods)
    return {period: outside for period, outside in found.items() if outside >= _SLIVER}
