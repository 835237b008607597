from ingrade.standards.errors import InputError

# A measurement that sits on its limit meets it, whatever floats make of 0.3 times 4.
SLACK = 1e-9


def require_within(
    value: float, low: float, high: float, what: str, unit: str = "", *, field: str | None = None
) -> None:
    """NaN is within nothing."""
    if not low - SLACK <= value <= high + SLACK:
        bounds = f"{low:,.8g} to {high:,.8g} {unit}".rstrip()
        raise InputError(f"{what} must be from {bounds}, not {value:,.8g}.", field=field)
