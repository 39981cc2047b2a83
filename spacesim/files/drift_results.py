"""Writes the drift experiment's readings as CSV and as a plot."""

import csv
import math
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from spacesim.camera.experiment import COMPARED_CAMERAS, Reading
from spacesim.errors import UserError, missing_extra
from spacesim.files.disk.writing import atomic_write

PLOT_ENDINGS = (".png", ".svg", ".pdf")
COLUMNS = ("steps", "camera", "drift", "scale", "stretch", "heading_deg", "us_per_step")
STYLES = (
    ("#0a84c1", "-"),
    ("#e2620b", "-"),
    ("#b8860b", "--"),
    ("#8a4fb8", "--"),
    ("#2a9d5c", "--"),
)


def write_csv(path: Path, readings: Sequence[Reading]) -> None:
    """Write a row for each reading. A camera's errors are left empty once it has diverged."""
    with atomic_write(path) as draft, draft.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(COLUMNS)
        for steps, camera, errors, seconds in readings:
            values = (*errors[:3], math.degrees(errors.heading)) if errors else ("",) * 4
            writer.writerow([steps, camera, *values, f"{seconds * 1e6:.2f}"])


def check_plot(path: Path) -> None:
    """Fail now if `write_plot` could not do it."""
    if path.suffix.lower() not in PLOT_ENDINGS:
        raise UserError(f"{path}: a plot's name must end in {', '.join(PLOT_ENDINGS)}")
    if not find_spec("matplotlib"):
        raise missing_extra("--plot", "plot")


def write_plot(path: Path, readings: Sequence[Reading], title: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 6.6), dpi=110, layout="constrained")
    panels = figure.subplots(2, 2, sharex=True).ravel()
    for name, (color, dashes) in zip(COMPARED_CAMERAS, STYLES, strict=True):
        own = [reading for reading in readings if reading.camera == name]
        alive = [(r.steps, r.errors) for r in own if r.errors]
        sizes = [
            (e.drift, abs(e.scale - 1), e.stretch - 1, math.degrees(e.heading)) for _, e in alive
        ]
        for n, panel in enumerate(panels):
            x, y = [steps for steps, _ in alive], [size[n] or math.nan for size in sizes]
            panel.plot(x, y, dashes, color=color, linewidth=2 if dashes == "-" else 1.2, label=name)
            if len(alive) < len(own):
                panel.plot(x[-1:], y[-1:], "x", color=color, markersize=9, markeredgewidth=2)
    titles = (
        "drift: |A Aᵀ − I|",
        "scale: its distance from 1",
        "stretch − 1",
        "heading error, degrees",
    )
    for panel, text in zip(panels, titles, strict=True):
        panel.set(xscale="log", yscale="log")
        panel.set_title(text, loc="left", fontsize=11)
        panel.grid(alpha=0.25)
        panel.spines[["top", "right"]].set_visible(False)
    for panel in panels[2:]:
        panel.set_xlabel("steps (× marks the last reading before a camera diverged)")
    figure.suptitle(title)
    figure.legend(
        *panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False
    )
    with atomic_write(path) as draft:
        figure.savefig(draft)
