"""The attributes and the indices of one primitive, from its accessors or from Draco."""

from typing import Any

import numpy as np

from spacesim.errors import missing_extra
from spacesim.files.models.gltf import schema
from spacesim.files.models.gltf.file import WIDTHS, GltfFile, as_floats
from spacesim.rotation.vectors import AnyArray

# Draco's numbers for its types. DracoPy hands out the values in wider ones, and even as floats.
DRACO_TYPES = {1: np.int8, 2: np.uint8, 3: np.int16, 4: np.uint16}


class Vertices:
    """Reads the vertices of one primitive. `place` is the primitive's JSON path."""

    def __init__(self, file: GltfFile, primitive: schema.Primitive, place: str) -> None:
        self._file, self._primitive, self._place = file, primitive, place
        stored = file.root.accessors[primitive.attributes["POSITION"]]
        draco = primitive.extensions.draco if stored.buffer_view is None else None
        self._draco_ids = draco.attributes if draco else {}
        self._decoded: Any = self._decode(draco) if draco else None
        self.count = len(self._decoded.points) if self._decoded else stored.count

    def _decode(self, draco: schema.Draco) -> Any:
        try:
            import DracoPy
        except ImportError:
            need = f"{self._file.source.path}: it is compressed with Draco, which"
            raise missing_extra(need, "draco") from None
        place = f"{self._place}.extensions.KHR_draco_mesh_compression"
        data = bytes(self._file.view(draco.buffer_view, place))
        try:
            decoded = DracoPy.decode(data)
        except Exception:  # it has several kinds, and none says more than this
            decoded = None
        if not decoded or decoded.points is None:
            raise self._file.error("its Draco data are damaged", place)
        # The limits were checked by the JSON's counts, and the data may hold more.
        triangles = len(getattr(decoded, "faces", ()))
        self._file.source.check_size(triangles=triangles, points=len(decoded.points))
        return decoded

    def attribute(self, name: str, *types: str) -> AnyArray | None:
        """Return an attribute as floats, with a row for each vertex, or None if it is missing."""
        if (number := self._primitive.attributes.get(name)) is None:
            return None
        place = f"{self._place}.attributes.{name}"
        accessor = self._file.accessor(number, place)
        if self._decoded and name in self._draco_ids:
            found = self._decoded.get_attribute_by_unique_id(self._draco_ids[name])
            values = found["data"] if found else None
            if values is None or values.shape[1] not in map(WIDTHS.get, types):
                raise self._file.error(f"the Draco data have no such {types[0]}", place)
            values = np.asarray(values, DRACO_TYPES.get(found["data_type"]))
        elif accessor.buffer_view is None and not accessor.sparse:
            return None
        else:
            values = self._file.values(number, place, *types)
        if len(values) != self.count:
            raise self._file.error(
                f"it has {len(values):,} rows for {self.count:,} vertices", place
            )
        return as_floats(values, accessor.normalized or name.startswith(("COLOR", "WEIGHTS")))

    def morphed(self, name: str, weights: tuple[float, ...]) -> AnyArray | None:
        """Return POSITION or NORMAL, with each morph target added by its weight."""
        values = self.attribute(name, "VEC3")
        for n, (target, weight) in enumerate(zip(self._primitive.targets, weights, strict=False)):
            if weight and name in target and values is not None:
                place = f"{self._place}.targets[{n}].{name}"
                change = self._file.numbers(target[name], place, "VEC3")
                if len(change) != self.count:
                    raise self._file.error("it must have a row for each vertex", place)
                values = values + weight * change
        return values

    def indices(self) -> AnyArray:
        """Return the primitive's vertex indices, checked against its count of vertices."""
        place = f"{self._place}.indices"
        if self.is_draco_mesh:
            indices = np.ravel(self._decoded.faces)
        elif self._primitive.indices is None:
            return np.arange(self.count, dtype=np.int32)
        else:
            indices = self._file.values(self._primitive.indices, place, "SCALAR")[:, 0]
        if indices.dtype.kind == "f" and indices.size:
            raise self._file.error("they must be whole numbers", place)
        if indices.size and not (indices.min() >= 0 and indices.max() < self.count):
            wrong = indices.min() if indices.min() < 0 else indices.max()
            cause = f"they name the vertex {wrong}, and those count from 0 to {self.count - 1:,}"
            raise self._file.error(cause, place)
        return indices

    @property
    def is_draco_mesh(self) -> bool:
        """Whether Draco gave faces. Those are triangles, even if the primitive says "strip"."""
        return hasattr(self._decoded, "faces")
