-- One row for each day. It does not follow the record, since the host's own metrics will use it too.
select unnest(generate_series(date '1950-01-01', date '2099-12-31', interval 1 day))::date as date_day
