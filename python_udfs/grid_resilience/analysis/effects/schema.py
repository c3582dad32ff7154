"""The columns of measured_effects, apart from the work so that a run without completed projects imports little."""

import pyarrow as pa

from grid_resilience.tables import INTEGER, NUMBER, TEXT

SCHEMA = pa.schema(
    {
        "programme": TEXT,
        "metric": TEXT,
        "naive_change_percent": NUMBER,
        "change_percent": NUMBER,
        "change_percent_low": NUMBER,
        "change_percent_high": NUMBER,
        "smallest_detectable_percent": NUMBER,
        "observed_after": NUMBER,
        "predicted_after": NUMBER,
        "unit": TEXT,
        "treated_units": INTEGER,
        "untreated_units": INTEGER,
        "note": TEXT,
    }
)
