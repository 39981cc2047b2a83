"""What the window draws, and when. Read screen.py first: it has the states.

watcher.py tells which panes move. moving.py draws those, at the quality that quality.py finds
affordable, and patched.py keeps the picture of those that do not. moment.py is what they all work
from.
"""
