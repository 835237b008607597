"""Machine-graded lines belong to this app, so their archives are registered from here."""

from qc.machine_graded.archive import differences

__all__ = ["differences"]
