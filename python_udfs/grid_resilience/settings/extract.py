"""Settings for reading and cleaning the outage extract."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from grid_resilience.settings.base import FilePaths, Group, Texts, TimeZone, relation_field

Role = Literal[
    "id", "stage", "start", "restore", "duration", "customers", "latitude", "longitude",
    "cause", "circuit", "customer_class", "planned", "customer_minutes", "revision", "status", "location",
]  # fmt: skip


def _known_encoding(name: str) -> str:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise ValueError(f'"{name}" is not an encoding. Use a name such as cp1250 or shift_jis.') from None
    return name


class ExtractSettings(Group):
    """The outage extract"""

    outages: FilePaths = Field([], description="Files, folders or globs of outage records.")
    outages_relation: str | None = relation_field("outages")
    outage_sheets: Texts = Field([], description="The worksheets to read. By default all that hold outages.")
    outage_encoding: Annotated[str, AfterValidator(_known_encoding)] | None = Field(
        None, description="Needed only for text that is not UTF-8, UTF-16, UTF-32 or Windows-1252."
    )
    columns: dict[Role, Texts] = Field(
        {},
        description="The extract's header for each role that is not recognised. A list gives a date and a time "
        "column, or the names in different files; `[]` leaves the role out.",
    )
    timezone: TimeZone | None = Field(
        None, description="IANA zone of the territory. Needed when a file's times carry no offset."
    )
    outage_timezone: TimeZone | None = Field(
        None, description="The clock of outage times with no offset, where it is not the territory's, such as `UTC`."
    )
    date_order: Literal["mdy", "dmy", "ymd"] | None = Field(
        None, description="Month, day or a two-digit year first. Needed only when no date in a file settles it."
    )
    duration_unit: Literal["seconds", "minutes", "hours", "days"] | None = Field(
        None, description="Needed when durations stand in for restores, and their header gives no unit."
    )
    decimal_mark: Literal["point", "comma"] | None = Field(
        None, description="Needed only when no number in a file settles whether 1,250 is about one or a thousand."
    )
    rows_are: Literal["stages", "revisions", "remaining", "parts", "repeats"] | None = Field(
        None,
        description="What several rows of one id are: `stages` of a restoration, `revisions` of a record, the "
        "customers `remaining` out, `parts` with their own customers, or `repeats` of the whole outage's. By default "
        "the rows decide.",
    )
    outage_unit: Literal["stage", "incident"] = Field(
        "stage", description="What counts as one outage where an id has a row for each stage of its restoration."
    )
    planned_words: dict[str, bool] = Field(
        {},
        description="Words in a cause or a planned column that mean planned work (`true`) or do not (`false`), on top "
        "of the seed `gridres_planned_words`.",
    )
    min_outage_minutes: float = Field(1, ge=0, description="Shorter outages are set aside.")
    max_outage_days: float = Field(60, gt=0, le=36525, description="Longer records are set aside as stale.")
    exclude: dict[str, Texts] = Field(
        {}, description="Rows to set aside, as a map from a column, or `outage_id`, to its values."
    )
    keep_columns: Texts = Field(
        [], description="Columns of the extract to carry into `outages`, under their names in snake case."
    )
