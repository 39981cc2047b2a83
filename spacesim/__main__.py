"""`python -m spacesim` runs the command line."""

from spacesim.cli import program

program()
