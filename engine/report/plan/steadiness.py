"""What a solve did to the schedule that it was to keep, and what keeping to it costs."""

from engine.plan import Plan
from engine.plan.schedule import Schedule, changes
from engine.report.exhibits import table_of
from engine.report.plan.frames import Table
from engine.report.style import words
from engine.solve.options import Keep


def headline(old: Schedule, plan: Plan) -> str:
    new = Schedule.of(plan)
    if not (found := changes(old, new)):
        return "The schedule is kept."
    before, added = len(old.during(new.periods).visits), sum(len(change.added) for change in found)
    staying = before - sum(len(change.dropped) for change in found)
    more = f", and {added:,} {'is' if added == 1 else 'are'} new" * bool(added)
    stay = "stays" if staying == 1 else "stay"
    return (
        f"The schedule changes, first in {found[0].period}: {staying:,} of {words.count(before, 'visit')} {stay}{more}."
    )


def gain(plan: Plan, forgone: Plan | None) -> float:
    """What the plan that was passed over scores above this one."""
    return (
        forgone.objectives.score - plan.objectives.score if forgone and forgone.objectives and plan.objectives else 0.0
    )


def cost(keep: Keep, plan: Plan, forgone: Plan | None) -> str:
    """Blank where the schedule changed, and no better plan was passed over."""
    assert plan.objectives is not None
    is_kept = not changes(keep.schedule, Schedule.of(plan))
    if forgone is None:
        return "No better one was found." if is_kept else ""
    amount, score = gain(plan, forgone), abs(plan.objectives.score)
    money = "under " * (amount < 1) + words.money(max(amount, 1), plan.scenario.currency)
    share = f" ({amount / score:.2%} of the score)" if 0 < 1e-4 * score <= amount else ""
    other = "new one found" if is_kept else "one found, with more changes,"
    return f"The best {other} would gain {money}{share}. A change must gain more than {100 * keep.min_gain:g}%."


def table(old: Schedule, plan: Plan) -> Table:
    rows = [(c.period, c.machine, ", ".join(c.dropped), ", ".join(c.added)) for c in changes(old, Schedule.of(plan))]
    return table_of(["Period", "Machine", "No longer goes to", "Now goes to"], {}, rows)
