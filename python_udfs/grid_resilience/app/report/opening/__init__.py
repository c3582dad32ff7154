"""The opening page: a commissioner's questions, each answered in plain words and with how sure the answer is.

It quotes no note of the marts, since those name settings and columns.
"""

from grid_resilience.app.report.marts import Marts
from grid_resilience.app.report.opening import funding, record, reliability, storms
from grid_resilience.app.report.opening.answer import Answer
from grid_resilience.app.report.opening.record import cautions, failures

__all__ = ["answers", "cautions", "failures"]

QUESTIONS = (
    reliability.last_year,
    reliability.trend,
    storms.worst,
    storms.risk,
    funding.what_to_fund,
    funding.past_work,
    record.since_filed,
)


def answers(marts: Marts) -> list[Answer]:
    return [answer for ask in QUESTIONS if (answer := ask(marts))]
