"""Turns the keyboard, the mouse and gamepads into actions, in a window of any toolkit.

Read window.py first: it has our own events, and what we need of a window. keyboard.py and mouse.py
act on those events, and report to an `InputState`. toolkits/ has one file for each toolkit, which
only translates. gamepad.py and pyglet_widgets.py serve pyglet alone.
"""
