"""The default sizes and field of view. Stored files rely on these, so they never change."""

import math

PICTURE_SIZE = (1280, 720)  # of the window at 96 dpi, of `render` and of `snapshot`
SHOT_SIZE = (640, 360)
FOV_DEGREES = 60.0  # vertical
FOV = math.radians(FOV_DEGREES)
# Cocoa reports a unit for ten points of a swipe on a Mac's trackpad. That is so much of a notch.
TRACKPAD_SHARE = 1 / 6
