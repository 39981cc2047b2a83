"""spacesim inside your own program. Importing this loads neither pyglet nor OpenGL.

recording.py has `record`, for any toolkit. window.py has `attach`, for pyglet, and `key_actions`.
snapshots.py has `snapshot`, which draws through offscreen.py in the process that render_process.py
starts.
"""

from spacesim.embed.recording import Recording, record
from spacesim.embed.snapshots import snapshot
from spacesim.embed.window import Attachment, attach, key_actions

__all__ = ["Attachment", "Recording", "attach", "key_actions", "record", "snapshot"]
