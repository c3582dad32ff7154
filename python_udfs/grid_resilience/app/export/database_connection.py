"""Connects to PostgreSQL. The driver's own errors can quote the URL and its password, so none is passed on."""

import os
import re

import psycopg
from psycopg.conninfo import conninfo_to_dict

from grid_resilience.errors import InputError, SettingsError

_FORM = "postgresql://user:password@host:5432/database"
_REFUSALS = {
    "password": "refused the user or the password. Check both.",
    "pg_hba.conf": "does not admit this user from this machine. Ask its administrator.",
    "does not exist": "has no such database or user. Check both.",
    "permission denied": "does not let this user connect to the database. Ask its administrator.",
}
_UNREACHABLE = "cannot be reached. Check that it is running, and the host, port and SSL options."


def connect(variable: str) -> psycopg.Connection:
    """A connection to the database whose URL is in this environment variable."""
    url = os.environ.get(variable, "").strip()
    if not url:
        # What was typed may be the URL itself, so it is not repeated.
        raise SettingsError(
            "--to-database takes the name of an environment variable, and none of that name is set. "
            f"Set one, such as BI_URL, to {_FORM}, and give --to-database BI_URL."
        )
    malformed = SettingsError(
        f"{variable} does not hold a URL of the form {_FORM}. In a password, write @ as %40, / as %2F and % as %25."
    )
    # SQLAlchemy's form, which names a driver, serves too.
    url, is_postgres = re.subn(r"^postgres(ql)?(\+\w+)?://", "postgresql://", url)
    try:
        given = conninfo_to_dict(url)
    except (psycopg.Error, UnicodeError):
        raise malformed from None
    # With a bare @ or / in the password, a part of it would be looked up as a host.
    if not is_postgres or any("@" in str(given.get(part, "")) for part in ("host", "port", "dbname")):
        raise malformed
    try:
        return psycopg.connect(url, connect_timeout=given.get("connect_timeout", 10), client_encoding="utf8")
    except (psycopg.Error, UnicodeError) as error:
        cause = next((cause for sign, cause in _REFUSALS.items() if sign in str(error)), _UNREACHABLE)
        raise InputError(f"The server in {variable} {cause} Nothing was published.") from None
