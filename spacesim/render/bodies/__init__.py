"""How each kind of body is drawn. Read base.py first, and then spheres.py.

The shaders are in assets/shaders.
"""
