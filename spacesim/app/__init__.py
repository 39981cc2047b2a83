"""Our own window's frame loop, and what a flight in it leaves behind."""

from spacesim.desktop.opengl import configure_libraries

configure_libraries()
