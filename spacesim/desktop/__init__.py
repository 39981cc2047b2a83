"""Windows, OpenGL contexts and signals: all that differs between the operating systems."""
