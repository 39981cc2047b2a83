"""spacesim inside your own program. Importing this loads no toolkit, and not OpenGL.

attachment.py has `attach` and `key_actions`, and recording.py has `record`. They load neither the
game nor the renderer. snapshots.py has `snapshot`, which draws through offscreen.py in the process
that render_process.py starts.
"""

from typing import TYPE_CHECKING

from spacesim.lazy import lazy_names

__all__ = ["Attachment", "Recording", "attach", "key_actions", "record", "snapshot"]
_MODULES = ["attachment", "recording", "snapshots"]

if TYPE_CHECKING:
    from spacesim.embed.attachment import Attachment, attach, key_actions
    from spacesim.embed.recording import Recording, record
    from spacesim.embed.snapshots import snapshot
else:
    __getattr__, __dir__ = lazy_names(__name__, _MODULES)
