from spacesim.cli import main

main()
