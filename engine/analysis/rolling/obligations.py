"""What is left of quotas, deadlines and frozen periods once some periods have passed."""

from collections import defaultdict
from typing import Any

from engine.analysis.rolling.past import Past, running_quotas, tidy
from engine.scenario.chain import Chain
from engine.scenario.schema import Quota


def quotas_left(chain: Chain, past: Past, *, has_added: bool) -> list[dict[str, Any]]:
    """A limit on a sum keeps its last period. A limit on each period goes on, unless it names its last."""
    running, rows = running_quotas(chain, past.periods[-1]), []
    for quota in chain.scenario.quotas:
        row = quota.model_dump(mode="json", exclude_defaults=True)
        if quota.is_a_sum and has_added:
            row.setdefault("last", chain.periods[-1])
        if row.get("last") in past.periods:
            continue
        if quota.first in past.periods:
            del row["first"]
        if quota in running:
            done = _cut(chain, past, quota) if quota.measure == "cut" else past.delivered[quota.id]
            row |= {limit: tidy(row[limit] - done) for limit in ("least", "most") if limit in row}
        rows.append(row)
    return rows


def _cut(chain: Chain, past: Past, quota: Quota) -> float:
    """A site's actual cut is spread over the periods as its planned cut was. An unplanned one is in the last."""
    periods = chain.span(quota.first, quota.last)
    planned, counted = defaultdict[str, float](float), defaultdict[str, float](float)
    for visit in (visit for visit in past.visits if visit.period in past.periods):
        planned[visit.site] += visit.volume
        counted[visit.site] += visit.volume if visit.period in periods else 0
    done = 0.0
    for site in chain.places_of(quota):
        in_time = counted[site] / planned[site] if planned[site] else 1
        share = sum(part.share for wood, part in chain.yields[site].items() if quota.cargo in (None, wood))
        done += past.cut[site] * in_time * share
    return done


def next_deadline(new: Chain, site: str) -> str:
    """For a site whose deadline has passed with wood still standing: the first period in which it can be cut."""
    harvesters = [machine.id for machine in new.machines.values() if machine.kind == "harvester"]
    workable = (period for period in new.periods if any(new.can_work(name, site, period) for name in harvesters))
    return next(workable, new.periods[-1])
