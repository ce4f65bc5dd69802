"""The audit: the only way from decisions to figures."""

from collections.abc import Iterable

from engine.plan.books import Books
from engine.plan.checks import check_budgets, check_form, check_rules
from engine.plan.decisions import Decisions
from engine.plan.figures import compute_figures
from engine.plan.tables import Figures
from engine.plan.violations import Violation
from engine.scenario.chain import chain_of
from engine.scenario.schema import Scenario


class AuditError(Exception):
    """The decisions break the rules in `violations`."""

    def __init__(self, violations: list[Violation]) -> None:
        super().__init__(violations)
        self.violations = violations

    def __str__(self) -> str:
        return "; ".join(f"{rule} ({where})" for rule, where in self.violations[:3])


def audit(scenario: Scenario, decisions: Decisions) -> Figures:
    """Check every rule, and compute every figure. Raises AuditError where a rule is broken."""
    chain = chain_of(scenario)
    _reject(check_form(chain, decisions))
    books = Books(chain, decisions)
    _reject(check_rules(books))
    figures = compute_figures(books)
    assert figures.objectives is not None
    _reject(check_budgets(chain, figures.objectives))
    return figures


def _reject(found: Iterable[Violation]) -> None:
    if violations := list(found):
        raise AuditError(violations)
