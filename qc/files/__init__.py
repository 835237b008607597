"""A line's records on their way from a file, and to one."""
