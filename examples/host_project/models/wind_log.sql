-- One row for each hour of synthetic wind: a daily breeze, and a gale on the evening of 21 May in Chicago.
select
    'airport' as station,
    hours.observed_at,
    8 + 4 * sin(epoch(hours.observed_at) / 86400 * 2 * pi())
    + 30 * exp(-pow((epoch(hours.observed_at) - epoch(timestamptz '2024-05-22 00:00Z')) / 14400, 2)) as wind_mph
from range(timestamptz '2024-03-01 00:00Z', timestamptz '2024-09-04 00:00Z', interval 1 hour) as hours (observed_at)
