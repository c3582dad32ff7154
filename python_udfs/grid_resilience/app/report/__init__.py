"""The report: one HTML file that needs no network, drawn from the marts alone."""

from grid_resilience.app.report.page import write_report

__all__ = ["write_report"]
