"""One line for each figure."""

import resource
import sys


def report(what, value, unit="", most=None, least=None, detail=""):
    target = ""
    if most is not None:
        target = f"at most {most:g}: {'met' if value <= most else 'MISSED'}"
    elif least is not None:
        target = f"at least {least:g}: {'met' if value >= least else 'MISSED'}"
    print(f"{what:<44}{value:>9.3g} {unit:<7}{target:<24}{detail}", flush=True)


def peak_megabytes():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)
