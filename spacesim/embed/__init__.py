"""spacesim inside your own program. Importing this loads no toolkit, and not OpenGL.

attachment.py has `attach` and `key_actions`, and recording.py has `record`.
snapshots.py has `snapshot`, which draws through offscreen.py in the process that render_process.py
starts.
"""

from spacesim.embed.attachment import Attachment, attach, key_actions
from spacesim.embed.recording import Recording, record
from spacesim.embed.snapshots import snapshot

__all__ = ["Attachment", "Recording", "attach", "key_actions", "record", "snapshot"]
