"""The `pyglet.gui` widgets of somebody else's window. They use an event without saying so."""

import sys
from collections.abc import Iterator
from typing import Any
from weakref import WeakMethod


def is_typing(window: Any) -> bool:
    """Return whether a text entry has the focus."""
    return any(getattr(widget, "focus", False) for widget in _widgets(window))


def is_at(window: Any, x: float, y: float) -> bool:
    """Return whether any widget lies at a point of the window."""
    boxes = (widget.aabb for widget in _widgets(window))
    return any(left <= x <= right and bottom <= y <= top for left, bottom, right, top in boxes)


def _widgets(window: Any) -> Iterator[Any]:
    """Yield the widgets that take the window's events, directly or through a frame."""
    if not (gui := sys.modules.get("pyglet.gui")):
        return
    for handlers in window._event_stack:
        handler = handlers.get("on_mouse_press")
        owner = getattr(handler() if isinstance(handler, WeakMethod) else handler, "__self__", None)
        found = set().union(*owner._cells.values()) if isinstance(owner, gui.Frame) else [owner]
        yield from (one for one in found if isinstance(one, gui.WidgetBase) and one.enabled)
