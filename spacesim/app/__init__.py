"""The pyglet window: devices to actions, and the frame loop."""

import pyglet

pyglet.options["shadow_window"] = False  # it would be a core profile, with no modelview stack
pyglet.options["debug_gl"] = False
