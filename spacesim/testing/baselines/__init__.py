"""Baselines: the stored pictures that a flight's shots are compared with. Read results.py first.

folders.py finds a flight and the folder of its baselines. origins.py knows who drew a baseline, and
so who may replace it. results.py compares one shot with its baseline, and causes.py explains a
difference. replacing.py moves new baselines into place.
"""
