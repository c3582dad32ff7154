"""Settings for counts of customers out, which stand in for outage records."""

from typing import Literal

from pydantic import Field

from grid_resilience.settings.base import FilePath, FilePaths, Group, Texts, relation_field

CountRole = Literal["time", "customers_out", "place", "fips", "state", "part", "customers_served"]


class SnapshotSettings(Group):
    """Counts of customers out"""

    snapshots: FilePaths = Field(
        [], description="In place of `outages`: EAGLE-I's files, or any tables of time, place and customers out."
    )
    snapshots_relation: str | None = relation_field("snapshots")
    snapshot_columns: dict[CountRole, Texts] = Field(
        {},
        description="As `columns`, for counts: the header of `time`, `customers_out`, `place`, `fips`, `state`, "
        "`customers_served`, or `part` (what splits a place into rows that add up, such as its utilities).",
    )
    snapshot_places: Texts = Field(
        [], description="The places to read: FIPS codes, states, or counties such as `Cook, Illinois`. By default all."
    )
    snapshot_threshold: int | None = Field(
        None,
        ge=0,
        le=10**12,
        description="An event is a run of counts above this. By default 30 customers or 0.1% of those that the place "
        "serves, whichever is larger.",
    )
    snapshot_minutes: float | None = Field(
        None,
        ge=0.1,
        le=1440,
        description="The time from one count to the next. By default the counts show it, also where it changes.",
    )
    snapshot_stations: dict[str, str] = Field({}, description="A map from a place's FIPS code or name to its station.")
    snapshot_coordinates: FilePath | None = Field(
        None,
        description="A table of `area`, `latitude` and `longitude`, or the Census Bureau's gazetteer of counties. Each "
        "place then takes the nearest station within `max_station_km`.",
    )
    snapshot_coordinates_relation: str | None = relation_field("snapshot_coordinates")

    @property
    def has_snapshots(self) -> bool:
        """Whether the results come from counts of customers out, and not from outage records."""
        return bool(self.snapshots or self.snapshots_relation)
