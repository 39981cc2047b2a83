"""spacesim inside your own program. Importing this loads neither pyglet nor OpenGL.

Read window.py first: it has `attach`. pictures.py has `snapshot`, which draws through offscreen.py
in the process that helper.py starts.
"""

from spacesim.embed.pictures import snapshot
from spacesim.embed.window import Attachment, attach

__all__ = ["Attachment", "attach", "snapshot"]
