"""Draws a user's model. Read drawing.py first.

gpu_model.py is its buffers and textures, and clouds.py the picture of a large cloud at rest.
"""
