"""All drawing. It asks for no more than OpenGL 2.1, GLSL 1.20 and framebuffer objects."""
