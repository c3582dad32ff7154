"""Counts of customers out: EAGLE-I's national files, and any table of time, place and count."""

from grid_resilience.readers.snapshots.headers import holds_snapshots

__all__ = ["holds_snapshots"]
