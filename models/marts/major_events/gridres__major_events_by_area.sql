-- One row for each major event and area with an outage in it.
{{ major_events_by('area') }}
