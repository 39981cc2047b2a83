"""Reading, resampling and writing a path: `spacesim trace --fps`, as a whole process."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.report import report, whole_process


def trace(folder, rows):
    rng = np.random.default_rng(0)
    times = 1.3e9 + np.cumsum(rng.uniform(0.005, 0.015, rows))
    poses = 1 + np.cumsum(rng.normal(0, 0.002, (rows, 7)), axis=0)
    poses[:, 3:] /= np.linalg.norm(poses[:, 3:], axis=1, keepdims=True)
    np.savetxt(path := Path(folder, "path.txt"), np.column_stack([times, poses]), "%.6f")
    return whole_process("trace", path, "--fps", "100", "-o", Path(folder, "out.tum"))


with tempfile.TemporaryDirectory() as folder:
    seconds, megabytes = trace(folder, 200_000)
    report("200,000 rows read, resampled and written", seconds, "s", 5)
    report("their memory", megabytes, "MB", 300)
    report("four times the rows", trace(folder, 800_000)[0] / seconds, "x", 5)
