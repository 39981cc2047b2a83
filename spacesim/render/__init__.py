"""All drawing. It asks for no more than OpenGL 2.1, GLSL 1.20 and framebuffer objects.

Read camera.py first: it has Hofmann's two OpenGL calls. renderer.py draws a frame, and scene.py
puts its bodies in order. gpu.py, targets.py and cache.py own OpenGL's objects. frustum.py finds
what is in sight, and motion_bounds.py what moves while the camera is still.

    bodies/  how each kind of body is drawn
    models/  a user's model
    sol/     the solar system
"""
