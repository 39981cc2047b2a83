"""The menu, which is a command palette. Read menu.py first: it has the text and the rows shown.

row.py          says what a row is
listing.py      makes the rows from the table of actions and the present scene
search.py       finds the rows that match a text
typed_dates.py  reads a text as a date
devices.py      works the menu by keyboard, mouse and gamepad
commands.py     does what a chosen row stands for

hud/panels/menu.py draws it.
"""
