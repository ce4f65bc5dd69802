"""A plan's account."""

from pytest import approx

from engine.analysis.year.account import Key
from engine.analysis.year.limits import limits_of
from engine.analysis.year.planned import account_of
from engine.scenario.chain import chain_of
from tests.support import SUMMER, best, tiny


def test_it_has_the_audited_costs_profit_cut_and_quotas(plan):
    account = account_of(plan)
    assert account.profit == approx(plan.objectives.profit)
    assert [account.amount(line.item) for line in plan.costs] == approx([line.amount for line in plan.costs], abs=1e-6)
    assert account.total(Key("cut")) == approx(sum(site.cut for site in plan.sites))
    measured = [limit.measured(account, w) for limit in limits_of(chain_of(plan.scenario)) for w in limit.windows]
    assert measured == approx([use.amount for use in plan.quotas], abs=1e-6)


def test_a_lease_falls_due_with_the_first_cut_and_has_no_period_without_one():
    sites = {"A": {"lease_cost": 50}, "B": {"lease_cost": 80, "lease": "always", "volume": 0}}
    plan = best(tiny(**SUMMER | {"sites": sites, "demand": SUMMER["demand"][1:]}))
    leases = {line.period: line.amount for line in account_of(plan).money if line.item == "leases"}
    assert leases == {"June": 50, None: 80}
