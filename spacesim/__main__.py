from spacesim.cli import program

program()
