"""Models, with one reader for each format. Read reading.py first.

The readers share source.py (the files, the limits and the warnings), words.py (numbers in text)
and polygons.py. They are imported only when a model is opened, so that no launch waits for them.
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
    """By its name; perhaps in a format that we do not read."""
    return normalized_name(path.suffix) in (*MODULES, *OTHER_MESHES, *OTHER_CLOUDS)
