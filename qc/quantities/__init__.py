"""Control charts of any measured quantity. They inform the plant, and hold no lumber."""
