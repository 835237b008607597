"""The section of dimension lumber at its moisture content in service (Wood Handbook Table 6-5)."""

from dataclasses import dataclass

from ingrade.standards.d1990.moisture import STANDARD_MOISTURE, adjust_dimension
from ingrade.standards.sizes import dressed_size
from ingrade.standards.steps import Step


@dataclass(frozen=True)
class Section:
    """In inches, from the dressed size at 15 % moisture."""

    moisture: float
    thickness: float
    width: float
    steps: tuple[Step, ...]


def section_in_service(size: str, moisture: float, species: str) -> Section:
    dry_thickness, dry_width = map(float, dressed_size(size))
    start = STANDARD_MOISTURE
    thickness = float(
        adjust_dimension("thickness", dry_thickness, start, moisture, species=species)
    )
    width = float(adjust_dimension("width", dry_width, start, moisture, species=species))
    steps = (
        Step(title, "Wood Handbook Table 6-5", {"at 15 %": dry, "moisture": moisture}, now, "in.")
        for title, dry, now in (
            ("Thickness in service", dry_thickness, thickness),
            ("Width in service", dry_width, width),
        )
    )
    return Section(moisture, thickness, width, tuple(steps))
