-- One row for each area (and `all`) and local month, with major event days and again without them.
{{ reliability_indices('month') }}
