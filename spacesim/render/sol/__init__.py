"""Draws the scene `sol`. Like the folder sol/, it is imported only when that is asked for.

Read system.py first. globes.py draws a planet or a moon, and orbits.py the lines of the chart.
"""
