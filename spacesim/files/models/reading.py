"""From a model's file to its geometry, or to a message with the cause."""

import logging
import warnings
from importlib import import_module
from pathlib import Path

import numpy as np

from spacesim.errors import UserError
from spacesim.files.disk.progress import showing_progress
from spacesim.files.disk.reading import fold
from spacesim.files.models import MODULES
from spacesim.files.models.source import Source
from spacesim.world.batches import batched
from spacesim.world.model import Geometry, Part

log = logging.getLogger(__name__)


def read_model(path: Path) -> Geometry:
    if fold(path.suffix) not in MODULES:
        raise UserError(
            f"{path}: a model's name must end in {', '.join(MODULES)}; export it as .glb"
        )
    with showing_progress(path.name) as say:
        source = Source(path, say)
        reader = import_module(f"{__package__}.{MODULES[fold(path.suffix)]}")
        try:
            with np.errstate(all="ignore"), warnings.catch_warnings():
                # Before 2.3, NumPy only warns when it stops at a word that is no number.
                warnings.filterwarnings("error", "string or file could not be read")
                parts = [p for part in reader.read(source) if (p := _checked(part, source))]
                if not parts:
                    raise source.error("there are no triangles or points in it")
                say("arranging")
                geometry = batched(parts)
        except (UserError, MemoryError):
            raise
        except Exception as error:  # trimesh checks little, and fails in whatever way
            raise source.error(f"it is damaged: {_cause(error)}") from None
    for warning in source.warnings():
        log.warning(f"{path}: {warning}")
    return geometry


def _cause(error: Exception) -> str:
    if isinstance(error, KeyError):
        return f"{error} is missing or unknown"
    if isinstance(error, IndexError):
        return f"it refers to something that it does not have ({error})"
    return str(error)[:200] or "it is cut short"


def _checked(part: Part, source: Source) -> Part | None:
    """With its polygons as triangles. None if it is empty."""
    positions, faces = part.positions, part.faces
    if positions.ndim != 2 or positions.shape[1] != 3:
        raise ValueError("a vertex does not have three coordinates")
    if any(
        a is not None and len(a) != len(positions) for a in (part.normals, part.uv, part.colors)
    ):
        raise ValueError("the vertices differ in number from their normals, colours or uv")
    if part.normals is not None and not part.normals.any():
        part = part._replace(normals=None)
    if part.material and part.uv is None:
        part = part._replace(material=part.material._replace(texture=None, emission_texture=None))
    if faces is None:
        found = np.isfinite(positions).all(axis=1)  # a scanner writes NaN where it saw nothing
        if not found.all():
            source.pass_over("points that are NaN")
            colors = None if part.colors is None else part.colors[found]
            part = part._replace(positions=positions[found], colors=colors)
        return part._replace(normals=None, uv=None) if found.any() else None
    if not faces.size or faces.shape[1] < 3:
        return None
    if faces.min() < 0 or faces.max() >= len(positions):
        raise ValueError(f"a face names a vertex beyond the {len(positions):,} that there are")
    if faces.shape[1] > 3:
        faces = faces[:, [(0, n, n + 1) for n in range(1, faces.shape[1] - 1)]].reshape(-1, 3)
    return part._replace(faces=faces)
