"""What a published value becomes in service. Nothing is stored."""
