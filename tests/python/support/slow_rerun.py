"""The rerun by its definition, one outage at a time, for tests to hold the kernels to."""

import math
from itertools import combinations, pairwise, product
from statistics import fmean
from typing import NamedTuple

import numpy as np

from grid_resilience.analysis.events.linking import index_events
from grid_resilience.analysis.kernels.metrics import OUTAGE
from grid_resilience.analysis.rerun.history import NO_WIND, History
from grid_resilience.analysis.rerun.inputs import group_events


class Outage(NamedTuple):
    """Times are seconds."""

    start: float
    restore: float
    link_until: float
    customers: float = 1
    customer_seconds: float = 0
    cost_per_customer_hour: float = 1
    latitude: float = math.nan
    longitude: float = math.nan
    in_scope: bool = True
    customers_share: float = 1
    duration_share: float = 1


def distance_km(one, other):
    north_1, north_2, east = map(math.radians, (one.latitude, other.latitude, other.longitude - one.longitude))
    chord = math.sin((north_2 - north_1) / 2) ** 2 + math.cos(north_1) * math.cos(north_2) * math.sin(east / 2) ** 2
    return 2 * 6371.0088 * math.asin(math.sqrt(chord))


def are_linked(one, other, km):
    in_time = one.start <= other.link_until and other.start <= one.link_until
    return in_time and (km is None or distance_km(one, other) <= km)


def form_events(outages, km=None):
    events = []
    for outage in outages:
        joined = [event for event in events if any(are_linked(outage, other, km) for other in event)]
        events = [event for event in events if not any(event is other for other in joined)]
        events.append([member for event in joined for member in event] + [outage])
    return [sorted(event, key=lambda outage: outage.start) for event in events]


def union_length(intervals):
    ends = sorted({end for interval in intervals for end in interval})
    return sum(high - low for low, high in pairwise(ends) if any(a <= low and high <= b for a, b in intervals))


def scaled(outage):
    return outage._replace(
        restore=outage.restore - (1 - outage.duration_share) * (outage.restore - outage.start),
        customers=outage.customers * outage.customers_share,
        customer_seconds=outage.customer_seconds * outage.customers_share * outage.duration_share,
    )


def restored_sooner(event, earlier, factor):
    event = [scaled(outage) for outage in event]
    first = min(outage.restore for outage in event)
    for outage in event:
        restore = max(first + (outage.restore - first) * factor - earlier, outage.start)
        share = (restore - outage.start) / (outage.restore - outage.start) if outage.restore > outage.start else 1
        moved = outage._replace(restore=restore, customer_seconds=outage.customer_seconds * share)
        yield moved if outage.in_scope else outage


def super_event(kept, km=None, earlier=0, factor=1):
    """The metrics in the order and units of the kernels."""
    events = [list(restored_sooner(event, earlier, factor)) for event in form_events(kept, km)]
    if not events:
        return [0.0] * 10
    outages = [outage for event in events for outage in event]
    starts, restores = ([sorted(outage[field] for outage in event) for event in events] for field in (0, 1))

    def mean_rate(times):
        rates = [len(each) / (each[-1] - each[0]) for each in times if each[-1] > each[0]]
        return fmean(rates) if rates else math.nan

    return [
        len(outages),
        sum(outage.restore - outage.start for outage in outages),
        union_length([(o[0], r[-1]) for o, r in zip(starts, restores, strict=True)]),
        fmean(r[0] - o[0] for o, r in zip(starts, restores, strict=True)),
        union_length([(r[0], r[-1]) for r in restores]),
        mean_rate(restores),
        mean_rate(starts),
        sum(outage.customers for outage in outages),
        sum(outage.customer_seconds for outage in outages),
        sum(outage.customer_seconds * outage.cost_per_customer_hour for outage in outages),
    ]


def every_draw(strata, to_keep):
    """Each set of positions that keeps `to_keep[s]` of stratum `s`."""
    members = [[index for index, own in enumerate(strata) if own == stratum] for stratum in range(len(to_keep))]
    for draw in product(*map(combinations, members, to_keep)):
        yield {index for chosen in draw for index in chosen}


def random_outages(random, count, minutes, link_minutes=math.inf, degrees=0.0):
    """Whole minutes, so that many touch or coincide. Some last no time, and some have merged stages or no place."""
    outages = []
    for start in np.sort(random.integers(0, minutes, count)):
        length, customers = random.choice([0, 5, 20, 60, 600]) + random.integers(0, 3), random.integers(0, 50)
        place = random.uniform(0, degrees, 2) if random.random() < 0.95 else (math.nan, math.nan)
        times = (60.0 * start, 60.0 * (start + length), 60.0 * (start + min(length, link_minutes)))
        seconds = customers * length * random.choice([30.0, 60.0])
        outages.append(Outage(*times, customers, seconds, random.choice([2.0, 300.0]), *place, random.random() < 0.7))
    return outages


def history_of(events, km=None, c_large=np.nan):
    """The events, each a list of outages, as one area with a record of two years."""
    flat = [outage for event in events for outage in event]
    outages = np.array([outage[:6] for outage in flat], OUTAGE)
    sizes = np.array([len(event) for event in events])
    records = group_events(outages, sizes)
    records["size_class"] = np.digitize(sizes, [3, 16])
    records["over_c_large"] = records["base"][:, -1] / c_large
    latitude, longitude = np.array([(outage.latitude, outage.longitude) for outage in flat]).T
    places = index_events(outages, records, latitude, longitude, km) if km else None
    wind = np.full(len(flat), NO_WIND)
    return History("A", outages, records, None, wind, None, None, years=2.0, c_large=c_large, places=places)
