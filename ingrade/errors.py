class Refused(Exception):
    """An action that the record's state forbids. The message gives the reason."""
