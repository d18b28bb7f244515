"""Tuning for a process that runs one command and ends. The library's functions leave their caller's process alone."""

import gc
import os
import sys
from contextlib import suppress
from importlib import import_module, util

_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3
# Importing SciPy touches every part of NumPy. These take longest, and are never used.
_IDLE_PARTS = ("f2py", "testing")


def tune_process() -> None:
    # A run makes many objects and little garbage; sweeps would cost a tenth of its time.
    gc.set_threshold(1_000_000)
    # The matrices are small, and idle threads would spin on the core that reads the model.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.platform == "linux":
        # Otherwise glibc hands each large array back to the system, and faults the next one in page by page.
        with suppress(ImportError, AttributeError, OSError):
            mallopt = import_module("ctypes").CDLL(None).mallopt
            mallopt(_TRIM_THRESHOLD, 2**28), mallopt(_MMAP_THRESHOLD, 2**25)


def load_numpy() -> None:
    """With its idle parts left to load on first use."""
    numpy = import_module("numpy")
    for name in _IDLE_PARTS:
        if f"numpy.{name}" not in sys.modules and (spec := util.find_spec(f"numpy.{name}")) and spec.loader:
            spec.loader = util.LazyLoader(spec.loader)
            sys.modules[spec.name] = module = util.module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(numpy, name, module)
