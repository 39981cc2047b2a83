"""Every kind of file that spacesim reads or writes, one module for each.

Read scenarios.py first: it opens whatever a command is given. Each folder uses those below it.

    models/  one reader for each format of model
    paths/   tables of poses, and which way is up in them
    toml/    from TOML to a typed record, or to a message that helps
    disk/    text in any encoding, and writing that loses nothing
"""
