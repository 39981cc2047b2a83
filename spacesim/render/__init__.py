"""All OpenGL. It asks for no more than 2.1, GLSL 1.20 and framebuffer objects."""

import os

import OpenGL

# PyOpenGL's check after each call would double the cost of a frame. Renderer.draw checks once a
# frame; set SPACESIM_GL_DEBUG=1 to learn which call it was.
OpenGL.ERROR_CHECKING = bool(os.environ.get("SPACESIM_GL_DEBUG"))
