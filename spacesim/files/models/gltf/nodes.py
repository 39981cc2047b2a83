"""Where each mesh of a glTF stands: the tree of nodes, their instances and their skins."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from spacesim.files.models.gltf import schema
from spacesim.files.models.gltf.file import GltfFile
from spacesim.rotation import Quaternion
from spacesim.rotation.formulas import quaternion_matrix
from spacesim.rotation.vectors import AnyArray, Array


class MeshUse(NamedTuple):
    """A mesh as some nodes show it."""

    mesh: int
    weights: tuple[float, ...]  # of its morph targets
    skinned: int | None  # the node, if that has a skin


def _matrix(node: schema.Node) -> Array:
    if node.matrix:
        return np.array(node.matrix).reshape(4, 4).T
    matrix = np.eye(4)
    if node.rotation and any(node.rotation) and np.isfinite(node.rotation).all():
        matrix[:3, :3] = Quaternion.from_xyzw(node.rotation).to_matrix()
    matrix[:3, :3] *= node.scale
    matrix[:3, 3] = node.translation
    return matrix


class Nodes:
    """The nodes of the scene that the file says to show."""

    def __init__(self, file: GltfFile) -> None:
        self._file, root = file, file.root
        file.source.check_size(nodes=len(root.nodes))
        # A file with no nodes is a library of meshes. Show them all.
        self._nodes = root.nodes or tuple(schema.Node(mesh=n) for n in range(len(root.meshes)))
        if root.nodes and root.scenes:
            scene = file.item(root.scenes, root.scene, "scene")
            self._worlds = self._walk(scene.nodes, f"scenes[{root.scene}].nodes")
        else:
            self._worlds = self._walk_all()
        # Each use of a mesh, with the nodes that show it.
        self.mesh_uses: dict[MeshUse, list[int]] = defaultdict(list)
        for number in self._worlds:
            if (node := self._nodes[number]).mesh is not None:
                mesh = file.item(root.meshes, node.mesh, f"nodes[{number}].mesh")
                skinned = None if node.skin is None else number
                use = MeshUse(node.mesh, node.weights or mesh.weights, skinned)
                self.mesh_uses[use].append(number)

    def _walk(self, roots: Iterable[int], place: str) -> dict[int, Array]:
        """Return the matrix from each node to the world, for these and all below them."""
        worlds: dict[int, Array] = {}
        waiting = [(number, np.eye(4), place) for number in reversed(list(roots))]
        while waiting:
            number, parent, place = waiting.pop()
            node = self._file.item(self._nodes, number, place)
            if number in worlds:
                cause = f"node {number} has two parents, or is its own ancestor"
                raise self._file.error(cause, place)
            worlds[number] = world = parent @ _matrix(node)
            waiting += [(n, world, f"nodes[{number}].children") for n in reversed(node.children)]
        return worlds

    def _walk_all(self) -> dict[int, Array]:
        children = {child for node in self._nodes for child in node.children}
        return self._walk((n for n in range(len(self._nodes)) if n not in children), "nodes")

    @cached_property
    def _worlds_of_all_nodes(self) -> dict[int, Array]:
        return self._walk_all() | self._worlds

    # Instances

    def _instancing(self, number: int) -> tuple[dict[str, int], str]:
        instancing = self._nodes[number].extensions.instancing
        place = f"nodes[{number}].extensions.EXT_mesh_gpu_instancing.attributes"
        return instancing.attributes if instancing else {}, place

    def copies(self, number: int) -> int:
        """Return how many times a node shows its mesh."""
        attributes, place = self._instancing(number)
        counts = {self._file.accessor(n, place).count for n in attributes.values()} or {1}
        if len(counts) > 1:
            raise self._file.error("they differ in their `count`", place)
        return counts.pop()

    def placements(self, numbers: list[int]) -> Array:
        """Return a matrix for each copy that these nodes show."""
        return np.concatenate([self._placements(number) for number in numbers])

    def _placements(self, number: int) -> Array:
        attributes, place = self._instancing(number)
        if not attributes:
            return self._worlds[number][None]

        def column(name: str, kind: str) -> AnyArray:
            return self._file.numbers(attributes[name], f"{place}.{name}", kind).astype(float)

        matrices = np.tile(np.eye(4), (self.copies(number), 1, 1))
        if "ROTATION" in attributes:
            xyzw = column("ROTATION", "VEC4")
            x, y, z, w = (xyzw / np.linalg.norm(xyzw, axis=1, keepdims=True)).T
            matrices[:, :3, :3] = np.moveaxis(np.array(quaternion_matrix((w, x, y, z))), 2, 0)
        if "SCALE" in attributes:
            matrices[:, :3, :3] *= column("SCALE", "VEC3")[:, None]
        if "TRANSLATION" in attributes:
            matrices[:, :3, 3] = column("TRANSLATION", "VEC3")
        return self._worlds[number] @ matrices

    # Skins

    def joints(self, number: int | None) -> Array | None:
        """Return the matrix from the mesh to the world for each joint of a node's skin.

        The result is None with no skin, or if the skin leaves the mesh where the node puts it.
        """
        if number is None or (index := self._nodes[number].skin) is None:
            return None
        file, place = self._file, f"skins[{index}]"
        skin, worlds = file.item(file.root.skins, index, f"nodes[{number}].skin"), self._worlds
        if not worlds.keys() >= set(skin.joints):  # they need not be in the scene
            worlds = self._worlds_of_all_nodes
        if not skin.joints or not worlds.keys() >= set(skin.joints):
            raise file.error("they must be nodes", f"{place}.joints")
        matrices = np.array([worlds[joint] for joint in skin.joints])
        if skin.inverse_bind_matrices is not None:
            place += ".inverseBindMatrices"
            inverses = file.numbers(skin.inverse_bind_matrices, place, "MAT4")[: len(matrices)]
            if len(inverses) < len(matrices):
                raise file.error(f"there are {len(inverses)} for {len(matrices)} joints", place)
            matrices = matrices @ inverses.reshape(-1, 4, 4).swapaxes(1, 2)
        own = self._worlds[number]
        unmoved = np.abs(matrices - own).max() < 1e-5 * np.abs(own[:3, :3]).max()
        return None if unmoved else matrices
