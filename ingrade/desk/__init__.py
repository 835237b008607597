"""The dashboard of every plant, line and program. The apps supply its rows."""
