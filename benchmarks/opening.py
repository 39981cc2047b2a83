"""From launch to the first picture of a large model: `spacesim render`, as a whole process."""

import sys
import tempfile
from pathlib import Path
from subprocess import check_call

from benchmarks.report import report, whole_process

MILLION = 1_000_000
FORMATS = {
    "triangles": ("glb", "draco.gltf", "ply", "stl", "obj", "text.ply", "text.stl"),
    "points": ("ply", "xyz"),
}


def opening(folder, kind, count, ending):
    file = Path(folder, f"model.{ending}")
    check_call([sys.executable, "-m", "benchmarks.shapes", kind, str(count), file])
    return whole_process("render", "--scene", file, "--up", "y", "-o", Path(folder, "a.png"))


with tempfile.TemporaryDirectory() as folder:
    opening(folder, "triangles", 100, "glb")  # which fills the caches
    for kind, endings in FORMATS.items():
        for ending in endings:
            seconds, megabytes = opening(folder, kind, MILLION, ending)
            report(f"a million {kind}, .{ending}", seconds, "s", 5)
            report("  their memory", megabytes, "MB", 1000)
            if ending.startswith("text"):  # ten times these are too slow to write
                continue
            longer, more = opening(folder, kind, 10 * MILLION, ending)
            report("  ten times as many: time", longer / seconds, "x", 10)
            report("  ten times as many: memory", more / megabytes, "x", 10)
