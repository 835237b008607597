"""The way of every uploaded table: preview, questions, mapping, storing, voiding and export."""
