"""spacesim inside your own program. Importing this loads neither pyglet nor OpenGL."""

from spacesim.embed.pictures import snapshot
from spacesim.embed.window import Attachment, attach

__all__ = ["Attachment", "attach", "snapshot"]
