import traceback

import pytest

from grid_resilience.app.warehouse.failures import explain
from grid_resilience.errors import InputError


@pytest.mark.parametrize(
    ("message", "status", "text"),
    [
        (
            "Runtime Error in model m\n  Invalid Input Error: InputError: a.csv: bad.\n  Mend it.",
            1,
            "a.csv: bad.\nMend it.",
        ),
        (
            'Python model failed:\n  Traceback\n    File "x"\n  errors.SettingsError: no such key.\n  ',
            2,
            "no such key.",
        ),
        ("IO Error: Could not write file: No space left on device", 1, "The disk filled up while building m."),
        ("Out of Memory Error: failed to allocate", 1, "Memory ran out while building m."),
        (
            "Python model failed:\n  Traceback\n  KeyError: 'x'\n",
            1,
            "Building m failed: KeyError: 'x'\nThis is a fault",
        ),
    ],
)
def test_dbts_report_becomes_the_users_message(message, status, text):
    error = explain("m", message)
    assert error.exit_status == status
    assert str(error).startswith(text)


def test_plain_dbt_has_no_traceback_to_print_for_bad_input():
    try:
        try:
            int("x")
        except ValueError:
            raise InputError("a.csv, line 2: mend it.")  # noqa: B904
    except InputError as error:
        printed = traceback.format_exception(error)
    assert printed == ["grid_resilience.errors.InputError: a.csv, line 2: mend it.\n"]
