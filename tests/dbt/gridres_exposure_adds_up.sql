-- A station's exposure over all speeds is its covered time: the time between its readings, less the middle of each gap.
{% call once_all_are_built() %}
    with segments as (
        select
            wind.station,
            greatest(epoch(wind.from_at), epoch(span.period_start_at)) as from_second,
            least(epoch(wind.to_at), epoch(span.period_end_at)) as to_second,
            greatest(epoch(wind.from_at) + 60 * settings.max_wind_gap_minutes, from_second) as gap_from_second,
            least(epoch(wind.to_at) - 60 * settings.max_wind_gap_minutes, to_second) as gap_to_second
        from {{ ref('int_gridres__wind_segments') }} as wind
        inner join ({{ covered_spans() }}) as span on true
        cross join {{ ref('inp_gridres__settings') }} as settings
    ),

    both_ways as (
        select
            station,
            (greatest(to_second - from_second, 0) - greatest(gap_to_second - gap_from_second, 0)) / 3600 as hours
        from segments
        union all
        select
            station,
            -exposure_hours as hours
        from {{ ref('int_gridres__exposure') }}
        where area is null
    )

    select
        station,
        fsum(hours) as hours_lost
    from both_ways
    group by station
    having abs(hours_lost) > 1e-3
{% endcall %}
