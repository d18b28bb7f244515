"""The command as a process of its own, tuned for one short run."""

import atexit
import gc
import os
import sys
from contextlib import suppress


def run() -> None:
    # A run makes many objects and little garbage; sweeps would cost a tenth of its time.
    gc.set_threshold(1_000_000)
    # The matrices are small, and idle threads would spin on the core that reads the model.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    codes: list[int] = []
    # Registered first, so it runs after the libraries have stopped their workers.
    atexit.register(_leave, codes)
    from .cli import main

    try:
        main()
    except SystemExit as stop:
        codes += [stop.code] if isinstance(stop.code, int) else []
        raise


def _leave(codes: list[int]) -> None:
    """Skips the interpreter's freeing of every object, which takes as long as the analysis."""
    for code in codes:
        with suppress(OSError, ValueError):
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(code)


if __name__ == "__main__":
    run()
