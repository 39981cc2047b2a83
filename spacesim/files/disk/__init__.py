"""All reading and writing of files goes through here. Read reading.py, and then writing.py.

locks.py marks a file as in use, changes.py tells whether a file has changed, and progress.py shows
that a long read goes on.
"""
