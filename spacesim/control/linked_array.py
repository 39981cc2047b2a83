"""An array that passes an assignment to one of its items on to the attribute that it came from."""

from typing import Any

import numpy as np

from spacesim.rotation.vectors import Array, Vector


class _LinkedArray(np.ndarray[Any, np.dtype[np.float64]]):
    """Looks, computes and pickles as a plain array. Its copies and slices are linked to nothing."""

    link: tuple[object, str] | None = None  # the owner, and the name of its attribute

    def __setitem__(self, index: Any, value: Any) -> None:
        if self.link:
            present = np.array(getattr(*self.link))
            present[index] = value
            setattr(*self.link, present)
        super().__setitem__(index, value)

    def __repr__(self) -> str:
        return repr(np.asarray(self))

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return np.asarray(array)[()] if return_scalar else np.asarray(array)

    def __reduce_ex__(self, protocol: Any) -> Any:
        return np.array(self).__reduce_ex__(protocol)


def linked_array(values: Vector, owner: object, attribute: str) -> Array:
    """Return `values` as an array, for which `array[0] = 5` also sets the owner's attribute."""
    array = np.array(values, dtype=np.float64).view(_LinkedArray)
    array.link = owner, attribute
    return array
