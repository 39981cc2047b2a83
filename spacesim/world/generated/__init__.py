"""Textures and shapes that are made from a seed. Read noise.py first.

surfaces.py and maps.py make planets, sky.py the stars, rocks.py the belt, and craft.py and
spaceplane.py the spacecraft. What is slow is made in background.py's threads and kept by cache.py.
"""
