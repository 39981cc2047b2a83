"""One line for each figure."""

import os
import resource
import subprocess
import sys
import time


def report(what, value, unit="", most=None, least=None, detail=""):
    target = ""
    if most is not None:
        target = f"at most {most:g}: {'met' if value <= most else 'MISSED'}"
    elif least is not None:
        target = f"at least {least:g}: {'met' if value >= least else 'MISSED'}"
    print(f"{what:<48}{value:>9.3g} {unit:<7}{target:<24}{detail}", flush=True)


def _megabytes(usage):
    return usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def peak_megabytes():
    return _megabytes(resource.getrusage(resource.RUSAGE_SELF))


def whole_process(*arguments):
    """The seconds and the peak megabytes of one of our commands."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "spacesim", *arguments], stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return time.perf_counter() - start, _megabytes(usage)
