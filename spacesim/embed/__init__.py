"""spacesim inside another program."""
