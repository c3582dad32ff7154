"""What every group of settings shares."""

from functools import cache
from pathlib import Path
from typing import Annotated, Any, Self
from zoneinfo import available_timezones

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo

from grid_resilience.settings.hints import nearest_hint


class Group(BaseModel):
    """Settings on one subject. Unknown keys are errors, and a number may stand for text (station 1108395)."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True)

    def with_defaults(self, **values: Any) -> Self:
        """Sets, during validation, values that follow from other settings. They do not count as given."""
        self.__dict__.update(values)
        return self


def as_list(value: Any) -> Any:
    """One value stands for a list of one, and no value for an empty list."""
    if value is None:
        return []
    return value if isinstance(value, list | tuple) else [value]


def relation_field(setting: str) -> Any:
    """The setting `<setting>_relation`, which names a table in place of files."""
    return Field(
        None, description=f"In place of `{setting}`: a model of your dbt project, or `schema.table` in the warehouse."
    )


def _absolute(path: str, info: ValidationInfo) -> str:
    """Relative to the `folder` of the validation context, which is that of the settings file."""
    if not path.strip():
        raise ValueError("the path is empty")
    folder = (info.context or {}).get("folder", Path.cwd())
    return str(folder / Path(path).expanduser())


_zones = cache(available_timezones)


def _known_zone(name: str) -> str:
    zones = _zones()
    if name not in zones:
        hint = nearest_hint(name, zones) or " Use a name such as America/Chicago."
        raise ValueError(f'"{name}" is not an IANA time zone.{hint}')
    return name


FilePath = Annotated[str, BeforeValidator(lambda v: str(v) if isinstance(v, Path) else v), AfterValidator(_absolute)]
FilePaths = Annotated[list[FilePath], BeforeValidator(as_list)]
Texts = Annotated[list[str], BeforeValidator(as_list)]
TimeZone = Annotated[str, AfterValidator(_known_zone)]
