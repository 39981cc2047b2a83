"""A box round each region in which two pictures differ."""

import math
from itertools import product

import numpy as np
from numpy.typing import NDArray

from spacesim.testing.compare import Mask
from spacesim.types import Rectangle

CELLS = 48  # along the picture's longer side. Changes in cells that touch are one region
MOST = 40


def regions(differs: Mask) -> list[Rectangle]:
    """Return the regions' boxes, largest first. If there are many, the smallest share a box."""
    side = math.ceil(max(differs.shape) / CELLS)
    rows, columns = np.nonzero(differs)
    changed = np.zeros((CELLS, CELLS), bool)
    changed[rows // side, columns // side] = True
    labels = _labels(changed)[rows // side, columns // side]

    by_size = np.argsort(-np.bincount(labels), kind="stable")
    ranks = np.minimum(np.argsort(by_size)[labels], MOST - 1)
    boxes: list[Rectangle] = []
    for rank in np.unique(ranks):
        x, y = columns[ranks == rank], rows[ranks == rank]
        box = int(x.min()), int(y.min()), int(np.ptp(x)) + 1, int(np.ptp(y)) + 1
        if not any(_is_within(box, larger) for larger in boxes):
            boxes.append(box)
    return boxes


def _is_within(inner: Rectangle, outer: Rectangle) -> bool:
    (x, y, width, height), (left, top, across, down) = inner, outer
    return left <= x and x + width <= left + across and top <= y and y + height <= top + down


def _labels(changed: Mask) -> NDArray[np.int64]:
    """Return the same number for all cells that touch, by a flood fill."""
    labels, label = np.zeros(changed.shape, np.int64), 0
    left = {(row, column) for row, column in np.argwhere(changed).tolist()}
    while left:
        left.remove(first := min(left))
        flood = [first]
        for row, column in flood:  # the list grows during the loop
            labels[row, column] = label
            near = left.intersection(
                product(range(row - 1, row + 2), range(column - 1, column + 2))
            )
            left -= near
            flood += near
        label += 1
    return labels
