"""`python -m benchmarks [NAME...]` runs each benchmark in a process of its own."""

import subprocess
import sys

NAMES = (
    "frames",
    "rest",
    "menu",
    "sol",
    "sol_window",
    "models",
    "opening",
    "launch",
    "memory",
    "turn",
    "modes",
    "qt_idle",
    "solid",
    "shots",
    "paths",
    "drift",
)

chosen = sys.argv[1:] or NAMES
if not set(chosen) <= set(NAMES):
    sys.exit(f"choose among: {', '.join(NAMES)}")
sys.exit(max(subprocess.call([sys.executable, "-m", f"benchmarks.{name}"]) for name in chosen))
