"""Every kind of file that spacesim reads or writes, with one module for each.

Read flights.py first: it opens whatever a command is given. Each folder uses those below it.

    models/  one reader for each format of model
    paths/   tables of poses, and which way is up in them
    toml/    turns TOML into a typed table, or into a message that helps
    disk/    reads text in any encoding, and writes so that nothing is lost
"""
