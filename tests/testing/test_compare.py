"""The comparison, against a plain one that looks at each pixel in turn."""

import numpy as np
import pytest
from PIL import Image

from spacesim.testing.compare import Tolerances, compare_in_detail


def slowly(actual, expected, threshold, rectangles):
    """The mask of the pixels that differ, both means, and the amplified difference."""

    def seen(picture, y, x):
        if y >= picture.shape[0] or x >= picture.shape[1]:
            return np.zeros(4)
        *color, alpha = (*map(float, picture[y, x]), 255.0)[:4]
        return np.array([*(channel * alpha / 255 for channel in color), alpha])

    def is_ignored(y, x):
        return any(
            0 <= x - left < wide and 0 <= y - top < high for left, top, wide, high in rectangles
        )

    height, width = actual.shape[:2]
    has_alpha = any((picture[..., 3:] != 255).any() for picture in (actual, expected))
    change, differs = np.zeros((height, width, 4)), np.zeros((height, width), bool)
    compared = [place for place in np.ndindex(height, width) if not is_ignored(*place)]
    for y, x in compared:
        change[y, x] = (seen(actual, y, x) - seen(expected, y, x)) * (1, 1, 1, has_alpha)
    for y, x in compared:
        square = [
            change[min(y + v, height - 1), min(x + u, width - 1)] for v in (0, 1) for u in (0, 1)
        ]
        differs[y, x] = np.abs(np.mean(square, axis=0)).max() > threshold

    def mean(places):
        red, green, blue, alpha = sum((np.abs(change[place]) for place in places), np.zeros(4))
        return max((red + green + blue) / 3, alpha) / len(compared)

    shown = np.minimum(255, 8 * np.maximum(np.abs(change[..., :3]), np.abs(change[..., 3:])))
    return differs, mean(compared), mean([place for place in compared if not differs[place]]), shown


@pytest.mark.parametrize("seed", range(150))
def test_it_finds_what_a_plain_comparison_finds(seed):
    rng = np.random.default_rng(seed)
    height, width = rng.integers(2, 12, 2)
    actual = rng.integers(0, 256, (height, width, 4), np.uint8)
    actual[..., 3] = 255 if seed % 3 else rng.choice([0, 90, 255], (height, width))
    top, bottom = sorted(rng.integers(0, height + 1, 2))  # which may be no row at all
    noise = rng.integers(-40, 41, actual.shape) * (rng.random(actual.shape) < rng.random())
    noise[:top] = noise[bottom:] = noise[..., 3 if seed % 3 else 4 :] = 0
    expected = (actual + noise).clip(0, 255).astype(np.uint8)
    if rng.random() < 0.15:
        expected = np.pad(expected[:-1], [(0, 0), (0, 2), (0, 0)], "edge")
    actual, expected = (picture[..., : rng.choice([3, 4])] for picture in (actual, expected))
    rectangles = [(*rng.integers(1, 6, 2), *rng.integers(0, 5, 2)) for _ in range(rng.integers(3))]
    tolerances = Tolerances(rng.choice([0, 0.2]), rng.uniform(0, 5), rng.integers(20) + 0.1)

    forms = (np.copy, Image.fromarray, lambda picture: picture.astype(np.uint16) * 257)
    given = [forms[rng.integers(3)](picture) for picture in (actual, expected)]
    difference, differs, mean_of_rest = compare_in_detail(*given, tolerances, rectangles)

    mask, mean, rest, shown = slowly(actual, expected, tolerances.threshold, rectangles)
    assert np.array_equal(differs, mask) and difference.pixels == mask.sum()
    assert (difference.mean, mean_of_rest) == pytest.approx((mean, rest), abs=1e-4)
    assert np.abs(np.asarray(difference.image) - shown).max() < 0.51
    is_close = mask.sum() <= int(tolerances.share * width * height) and rest <= tolerances.mean
    assert difference.matches == (is_close and actual.shape[:2] == expected.shape[:2])


def test_it_changes_neither_picture():
    actual, expected = np.random.default_rng(0).random((2, 5, 5, 3), np.float32)
    before = actual.copy(), expected.copy()
    compare_in_detail(actual, expected, Tolerances(), [(0, 0, 2, 2)])
    assert np.array_equal(before, (actual, expected))


def test_identical_images_are_still_held_to_their_rectangles_and_their_transparency():
    red = Image.new("RGB", (20, 10), "red")
    difference, differs, _ = compare_in_detail(red, red.copy(), Tolerances(0.25), [])
    assert difference[:4] == (True, 0, 50, 0.0) and difference.sizes == ((20, 10), (20, 10))
    assert difference.image.size == (20, 10) and difference.image.getbbox() is None
    assert differs.shape == (10, 20) and not differs.any()
    with pytest.raises(ValueError, match="covers the whole picture"):
        compare_in_detail(red, red.copy(), Tolerances(), [(0, 0, 20, 10)])

    unseen = red.copy()
    unseen.info["transparency"] = (255, 0, 0)
    assert compare_in_detail(red, unseen, Tolerances(), [])[0].pixels == 200
    assert not compare_in_detail(red, red.crop((0, 0, 20, 9)), Tolerances(), [])[0].matches
