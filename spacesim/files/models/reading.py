"""Reads a model's file into geometry, or raises an error that names the cause."""

import logging
from importlib import import_module
from pathlib import Path

import numpy as np

from spacesim.errors import UserError
from spacesim.files.disk.progress import showing_progress
from spacesim.files.disk.reading import normalized_name
from spacesim.files.models import MODULES
from spacesim.files.models.source import ModelSource
from spacesim.world.batches import OutOfRange, batched
from spacesim.world.model import Geometry, Part

log = logging.getLogger(__name__)


def read_model(path: Path, for_studio: bool = False) -> Geometry:
    if normalized_name(path.suffix) not in MODULES:
        raise UserError(
            f"{path}: a model's name must end in {', '.join(MODULES)}; export it as .glb"
        )
    with showing_progress(path.name) as say, np.errstate(all="ignore"):
        source = ModelSource(path, say, for_studio)
        reader = import_module(f"{__package__}.{MODULES[normalized_name(path.suffix)]}")
        parts = [drawn for part in reader.read(source) if (drawn := _drawable(part, source))]
        if not parts:
            raise source.error("there are no triangles or points in it")
        if all(map(_is_invisible, parts)):
            source.warn(
                "all of it is wholly transparent, so nothing will be seen. Check its opacity"
            )
        say("arranging")
        try:
            geometry = batched(parts)
        except OutOfRange as error:
            raise source.error(str(error)) from None
    for warning in source.warnings():
        log.warning(f"{path}: {warning}")
    return geometry


def _is_invisible(part: Part) -> bool:
    """Return whether the alpha of a part's colour, texture and vertices lets none of it show."""
    material = part.material
    if not material or material.alpha == "opaque":
        return False
    most = material.color[3]
    if material.texture:
        most *= int(material.texture.texels[..., 3].max()) / 255
    if part.colors is not None and part.colors.shape[1] == 4:
        most *= float(part.colors[:, 3].max())
    return most < material.cutoff if material.alpha == "mask" else most == 0


def _drawable(part: Part, source: ModelSource) -> Part | None:
    """Return a part without what cannot be drawn, or None if nothing is left."""
    if part.faces is None:
        found = np.isfinite(part.positions).all(axis=1)  # a scanner writes NaN where it saw nothing
        if not found.all():
            source.note_ignored("points that are NaN")
            colors = None if part.colors is None else part.colors[found]
            part = part._replace(positions=part.positions[found], colors=colors)
        part = part._replace(normals=None, uv=None, other_uv=None)
    if part.normals is not None and not part.normals.any():
        part = part._replace(normals=None)
    if (material := part.material) and part.uv is None:
        pbr = material.pbr._replace(texture=None)
        material = material._replace(texture=None, emission_texture=None, pbr=pbr)
        part = part._replace(material=material)
    return part if len(part.positions if part.faces is None else part.faces) else None
