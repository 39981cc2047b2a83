"""What the HUD draws with. Read canvas.py first. It uses font.py and colors.py."""
