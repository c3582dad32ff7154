"""The user's expectations, drift, and the findings of all checks. Importing this does not import Great Expectations."""

from grid_resilience.quality.details import has_details, write_details
from grid_resilience.quality.findings import Finding, describe, how_to_allow, read_findings

__all__ = ["Finding", "describe", "has_details", "how_to_allow", "read_findings", "write_details"]
