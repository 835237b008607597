"""The calculations, as a plain typed library: no Django and no I/O.

Values are in psi, inches, pounds and °F. Each subpackage's `__all__` is what it offers.
"""

from ingrade.standards.errors import InputError
from ingrade.standards.steps import Diagnostic, Outcome, Step

__all__ = ["Diagnostic", "InputError", "Outcome", "Step"]
