"""What there is to see, as plain values and arrays. This uses no OpenGL.

Read scene.py first, with bodies.py and schema.py: they are what a scene file holds. frame.py is
what the renderer is given. model.py, batches.py and outliers.py are a user's model. mesh.py builds
meshes with the help of arrays.py, and dates.py reads and writes the date of the solar system.

    generated/  the textures and shapes that are made from a seed
"""
