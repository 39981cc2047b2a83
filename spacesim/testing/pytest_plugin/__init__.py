"""The pytest plugin, which adds the options `--spacesim-...`. Read hooks.py first.

pytest loads hooks.py in every suite on the machine. So that module and run.py import nothing that
pytest has not already imported. The other modules are loaded only when a test takes a shot.

    run.py         the options and the findings of one run of pytest
    checking.py    a check inside a test
    claims.py      keeps two tests from writing different pictures into one baseline
    collecting.py  the tests that `spacesim_flights` makes, with no test code
    finishing.py   the end of a run: the report, and what went unused
    scratch.py     the folder through which xdist's processes share their results
"""
