-- One row for each major event and cause of an outage in it.
{{ major_events_by('cause') }}
