"""The ship. Read ship.py first: it has one `Motion`, and in each tick exactly one pilot.

pilot.py    says what a pilot is, and has the person at the controls
cruise.py   suits the cruising speed to the place, and has the actions that change it
targets.py  keeps the body that is selected
"""
