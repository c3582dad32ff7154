"""Turns the text in which DuckDB reports a failure into a message for the user."""

import re
import textwrap

from grid_resilience.errors import GridresError, InputError, SettingsError

_NO_SPACE = re.compile(r"No space left|not enough space|Disk quota|File too large|max_temp_directory_size")
_NO_MEMORY = re.compile(r"Out of Memory|MemoryError|bad_alloc|Cannot allocate|Unable to allocate|start new thread")
_SEED = re.compile(r"\bfile = (.*gridres_\w+\.csv)")
_CSV_FAULT = re.compile(r"CSV Error on Line: (\d+)|Error when sniffing")
_DAMAGE = re.compile(r"Corrupt database|checksum|Could not read (enough|all) bytes|Serialization Error|DataCorruption")
# What DuckDB, Arrow and dbt append to a message on its way up.
_TRAILER = re.compile(
    r"\n\s*(LINE \d+:|Traceback|During handling|The above exception|At:\n|> in macro)|\. Detail: Python exception"
)


class FailedChecksError(InputError):
    """The gate stopped the build. The input layer and the checks are in the warehouse."""


class DamagedWarehouseError(InputError):
    """A block of the file is missing or has changed."""


def explain(model: str, message: str) -> GridresError:
    """The error for a model that failed with this message."""
    if found := re.search(r"(InputError|SettingsError|FailedChecks): (.*)", message, re.DOTALL):
        first, _, rest = _TRAILER.split(found[2])[0].partition("\n")
        kind = {"InputError": InputError, "SettingsError": SettingsError}.get(found[1], FailedChecksError)
        return kind(f"{first}\n{textwrap.dedent(rest)}".strip())
    if fault := storage_fault(message, f"building {model}"):
        return fault
    if (seed := _SEED.search(message)) and (in_csv := _CSV_FAULT.search(message)):
        line = f", line {in_csv[1]}" if in_csv[1] else ""
        return InputError(f"{seed[1]}{line}: the seed cannot be read. Save it as CSV in UTF-8, with each quote closed.")
    cause = [line.strip() for line in message.splitlines() if re.search(r"(Error|Exception): ", line)] or [message]
    return GridresError(
        f"Building {model} failed: {cause[-1]}\n"
        "This is a fault in grid_resilience. Please report it; `gridres run` leaves the details in dbt.log."
    )


def storage_fault(message: str, doing: str) -> GridresError | None:
    """The error for a message of DuckDB or the system about the disk, the memory or a damaged file."""
    if _NO_SPACE.search(message):
        return GridresError(
            f"The disk filled up while {doing}. Earlier results are unchanged. Check the free space and any limit on "
            "the size of files, or choose another --out."
        )
    if _NO_MEMORY.search(message):
        return GridresError(
            f"Memory ran out while {doing}. Set memory_limit to about half of the free memory, and lower threads."
        )
    if _DAMAGE.search(message):
        return DamagedWarehouseError(
            "the warehouse is damaged, and was left as it is. Restore it from a backup, or move it away and run "
            "again, which rebuilds all but the tables that you added."
        )
    return None
