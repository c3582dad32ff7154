"""What an abbreviation such as CST means in the territory, where it may not have its usual meaning."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

# Those that the zone database no longer gives, in minutes ahead of UTC: Arabia, Bangladesh, Brazil and Australia.
_UNLISTED = {"ast": 180, "bst": 360, "brt": -180, "cst": 570, "est": 600, "sgt": 480}


def own_abbreviations(zone: str | None) -> dict[str, int]:
    """Each in lower case, with its minutes ahead of UTC."""
    if not zone:
        return {}
    seasons = [datetime(2020, month, 15, tzinfo=ZoneInfo(zone)) for month in (1, 7)]
    own = {str(day.tzname()).lower(): (day.utcoffset() or timedelta()) // timedelta(minutes=1) for day in seasons}
    is_european = zone.startswith("Europe/")
    unlisted = {name: minutes for name, minutes in _UNLISTED.items() if minutes in own.values() and not is_european}
    return unlisted | own
