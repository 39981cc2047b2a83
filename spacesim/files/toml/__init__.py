"""Turns a TOML file into a typed table, or into a message that helps. Read documents.py first.

normalizing.py checks the values and evens out their letter case. hints.py explains a line that is
not TOML, and kinds.py tells a flight from a scene or a key file.
"""
