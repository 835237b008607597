class InputError(ValueError):
    """Input that can't be used. The message names the cause, in words fit to show a user."""

    def __init__(self, message: str, *, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field
