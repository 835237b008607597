"""Design values as they are published: dry, at room temperature, for a ten-year load."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from ingrade.standards._bounds import require_within
from ingrade.standards.d245.allowable import LABELS
from ingrade.standards.d5456 import DesignValue
from ingrade.standards.errors import InputError


class Kind(StrEnum):
    VISUAL = "visual"  # visually graded dimension lumber
    MACHINE = "machine"  # MSR and MEL
    LOG = "log"  # wall-logs and sawn round beams, with D3957's seasoning increases
    SCL = "scl"

    @property
    def is_dimension_lumber(self) -> bool:
        return self in (Kind.VISUAL, Kind.MACHINE)


@dataclass(frozen=True)
class Published:
    """`values` are in psi, keyed `fb`, `fb_lateral`, `ft`, `fv`, `fc`, `fc_perp` and `e`.

    The size factors take a visual grade's `values` as a 2x12's. `by_size` has those stated for
    a nominal size, which come first and take no size factor. `volume` is SCL's, for `fb` and `ft`.
    """

    kind: Kind
    values: Mapping[str, float] = field(default_factory=dict)
    by_size: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    volume: Mapping[str, DesignValue] = field(default_factory=dict)
    species: str = ""

    def __post_init__(self) -> None:
        if not (self.values or self.by_size):
            raise InputError("Give at least one design value.")
        for name, value in self.values.items():
            if name not in LABELS:
                raise InputError(f"The design value {name!r} is unknown. Use {', '.join(LABELS)}.")
            low, high = (100_000, 5_000_000) if name == "e" else (0, 20_000)
            require_within(value, low, high, LABELS[name], "psi", field=name)

    def stated_at(self, size: str | None) -> Mapping[str, float]:
        return self.by_size.get(size or "", {})
