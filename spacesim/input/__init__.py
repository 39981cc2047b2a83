"""Turns the keyboard, the mouse and gamepads into actions, for any pyglet window.

There is one file for each device, and each reports to an `InputState`. Read mouse.py first.
widgets.py finds the widgets of another program, which come before the camera.
"""
