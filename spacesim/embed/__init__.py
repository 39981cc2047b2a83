"""spacesim inside your own program. Importing this loads neither pyglet nor OpenGL.

recording.py has `record` and keys.py has `key_actions`, for any toolkit. window.py has `attach`,
for pyglet. pictures.py has `snapshot`, which draws through offscreen.py in the process that
helper.py starts.
"""

from spacesim.embed.recording import Recording, record
from spacesim.embed.snapshots import snapshot
from spacesim.embed.window import Attachment, attach, key_actions

__all__ = ["Attachment", "Recording", "attach", "key_actions", "record", "snapshot"]
