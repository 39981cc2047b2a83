"""From the keyboard, the mouse and gamepads to actions, for any pyglet window."""
