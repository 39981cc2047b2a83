"""Models, with one reader for each format. Read reading.py first.

A reader is a function `read(source)` that yields `Part`s: arrays of vertices and faces, each with
one material. A model may have millions of vertices, so no reader loops over them in Python. Each
turns whole columns into NumPy arrays. Damage to the shape is an error. Damage to the look, such as
a missing texture, is a warning, and the model is shown without it.

The readers share source.py (the files, the limits and the warnings), number_lines.py (numbers in
text) and polygons.py. They are imported only when a model is opened, so no launch waits for them.
"""

from pathlib import Path

from spacesim.files.disk.reading import normalized_name

MODULES = {
    ".glb": "gltf",
    ".gltf": "gltf",
    ".obj": "obj",
    ".ply": "ply",
    ".stl": "stl",
    ".xyz": "xyz",
}
OTHER_MESHES = (".fbx", ".dae", ".blend", ".3ds", ".3mf", ".usd", ".usdz", ".step", ".stp", ".off")
OTHER_CLOUDS = (".las", ".laz", ".e57", ".pcd")


def is_model(path: Path) -> bool:
    """Return whether a file is a model by its name, even in a format that we do not read."""
    return normalized_name(path.suffix) in (*MODULES, *OTHER_MESHES, *OTHER_CLOUDS)
