"""How machine-graded lumber differs from other kinds of line."""
