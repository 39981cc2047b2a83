"""From a TOML file to a typed record, or to a message that helps. Read documents.py first.

tidying.py checks the values and evens out their letter case. syntax.py explains a line that is not
TOML, and kinds.py tells a flight from a scene or a key file.
"""
