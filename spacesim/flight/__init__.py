"""From actions to motion, at a fixed step. No OpenGL, no clock, no files."""
