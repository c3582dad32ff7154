"""The one way in which numeric kernels are compiled."""

import hashlib
import os
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from platformdirs import user_cache_path

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compiles on first use and caches outside the package. It frees the GIL, so callers may use a pool of threads."""
    folder, usual = _cache_folder(), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder)
    try:
        return cast(Function, numba.njit(cache=folder is not None, nogil=True, error_model="numpy")(function))
    finally:
        numba.config.CACHE_DIR = usual


def kernel_part(**options: Any) -> Callable[[Function], Function]:
    """For a function that neither makes nor returns an array. It is cached with the kernels that call it.

    With no entry for Python it compiles sooner, and with no counting of references it runs sooner.
    """
    compile_part = numba.njit(
        error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False, **options
    )
    return cast(Callable[[Function], Function], compile_part)


@cache
def _cache_folder() -> Path | None:
    """Named for the source of all kernels, since numba would not notice a change in a kernel that another calls."""
    sources = (path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    digest = hashlib.sha256(b"".join(sources)).hexdigest()
    folder = Path(numba.config.CACHE_DIR or user_cache_path("grid_resilience")) / f"kernels-{digest[:16]}"
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return folder if os.access(folder, os.W_OK) else None
