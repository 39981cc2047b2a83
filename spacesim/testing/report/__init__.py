"""One HTML page for a whole run.

Read entries.py first: it keeps what the page needs of each shot, with the boxes of regions.py and
the command lines of commands.py. collector.py gathers the entries, and page.py fills them into the
templates in assets/report.
"""
