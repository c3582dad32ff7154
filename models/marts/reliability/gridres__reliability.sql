-- One row for each area (and `all`) and local year, with major event days and again without them.
{{ reliability_indices('year') }}
