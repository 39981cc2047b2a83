"""From the keyboard, the mouse and gamepads to actions, for any pyglet window.

There is one file for each device, and each reports to a `InputState`. Read mouse.py first.
layouts.py has the keyboards of other countries, and widgets.py finds another program's widgets.
"""
