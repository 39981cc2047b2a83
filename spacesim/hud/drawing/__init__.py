"""What the HUD draws with. Read canvas.py first. font.py makes the canvas's glyphs."""
