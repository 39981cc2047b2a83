"""From where the ship is seen. views.py chooses the cockpit, chase.py or overview.py."""
