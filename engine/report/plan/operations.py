"""Everything that a plan says of obligations, the network and downgrading."""

from engine.plan import Plan
from engine.report.plan import downgrades, network, obligations
from engine.report.plan.topic import Topic


def topics(plan: Plan) -> list[Topic]:
    """Only those that the scenario has."""
    return [topic for part in (obligations, network, downgrades) for topic in part.topics(plan)]
