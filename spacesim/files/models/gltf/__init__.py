"""glTF 2 and GLB. Read meshes.py first.

schema.py     the parts of the JSON that we read, with their types and defaults
file.py       the container, its buffers and its accessors
nodes.py      where each mesh stands: the tree of nodes, instances and skins
vertices.py   a primitive's attributes, also from Draco
materials.py  materials and textures
"""

from spacesim.files.models.gltf.meshes import read

__all__ = ["read"]
