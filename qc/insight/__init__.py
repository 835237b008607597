"""What no paper form gives: a plan's performance, early warning, strength and E boundaries."""
