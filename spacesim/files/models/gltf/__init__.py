"""Reads glTF 2 and GLB. Read meshes.py first.

A glTF file is JSON whose lists refer to each other by index. A scene has a tree of nodes, a node
may show a mesh, and a mesh has primitives. A primitive has a material, and an accessor for each
attribute of its vertices. An accessor says how to read a typed array from a view into a buffer of
bytes. GLB is the same JSON and one buffer, packed into a single file.

    schema.py     the parts of the JSON that we read, with their types and defaults
    file.py       the container, its buffers and its accessors
    nodes.py      where each mesh stands: the tree of nodes, instances and skins
    vertices.py   a primitive's attributes, also from Draco
    materials.py  materials and textures
"""

from spacesim.files.models.gltf.meshes import read

__all__ = ["read"]
