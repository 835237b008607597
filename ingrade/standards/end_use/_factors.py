"""One function a factor. Each gives None where it has no bearing on the value."""

from ingrade.standards._bounds import SLACK
from ingrade.standards.d245.allowable import DRY_TIMBER, HANDBOOK, Factor
from ingrade.standards.d1990.allowable import REPETITIVE_FACTOR, wet_factor
from ingrade.standards.d1990.names import DESIGN_NAMES
from ingrade.standards.d5456 import size_table
from ingrade.standards.end_use.duration import Duration
from ingrade.standards.end_use.published import Kind, Published
from ingrade.standards.end_use.service import Incising, Service
from ingrade.standards.errors import InputError
from ingrade.standards.steps import OURS

SECOND_HAND = "NDS, at second hand"
_TESTED = {design: tested for tested, design in DESIGN_NAMES.items()}
# Up to this nominal width: on Fb and Ft, and on Fc.
_SIZE = {4: (1.5, 1.15), 6: (1.3, 1.1), 8: (1.2, 1.05), 10: (1.1, 1.0), 12: (1.0, 1.0)}
_WET = {"fv": 0.97, "fc_perp": 0.67}
# Format conversion, and resistance.
_LRFD = {
    "fb": (2.54, 0.85),
    "fb_lateral": (2.54, 0.85),
    "ft": (2.70, 0.80),
    "fv": (2.88, 0.75),
    "fc": (2.40, 0.90),
    "fc_perp": (1.67, 0.90),
}


def size(name: str, published: Published, service: Service, nominal: str | None) -> Factor | None:
    if published.kind == Kind.SCL:
        return _volume(name, published, service)
    if published.kind != Kind.VISUAL or name in published.stated_at(nominal) or not nominal:
        return None
    if name not in ("fb", "ft", "fc"):
        return None
    width = int(nominal.partition("x")[2])
    if width > max(_SIZE):
        return Factor("size", "D1990 12.2.3", 0.9)
    factors = _SIZE[min(row for row in _SIZE if row >= width)]
    return Factor("size", SECOND_HAND, factors[name == "fc"], f"from 2x12 to {nominal}")


def _volume(name: str, published: Published, service: Service) -> Factor | None:
    design = published.volume.get(name)
    own, power = (service.depth, 2) if name == "fb" else (service.length, 1)
    if not design or not own:
        return None
    table = size_table(design, [own])
    (row,) = table.rows
    if row.factor is None:
        raise InputError(
            f"The tests support a depth of {table.deepest:g} in. at most (D5456 A1.2.2).",
            field="depth",
        )
    if row.held:
        return Factor("size", "D5456 7.4.1.5", row.factor, "no increase below the size tested")
    return Factor("size", "D5456 7.4.1", row.factor, f"({design.size:g} / {own:g})^({power}/m)")


def wet(name: str, kind: Kind, service: Service, at_size: float) -> Factor | None:
    if not service.is_wet:
        return None
    if kind == Kind.LOG:
        gain = DRY_TIMBER.get(name)
        return (
            Factor("wet", OURS, 1 / gain, f"without the {gain:g} for seasoning") if gain else None
        )
    if name in _WET:
        return Factor("wet", SECOND_HAND, _WET[name])
    return Factor("wet", "D1990 Table 1", wet_factor(_TESTED[name], at_size))


def temperature(name: str, service: Service) -> Factor | None:
    if service.temperature is None or service.temperature <= 100 + SLACK:
        return None
    warm, hot = (0.9, 0.9) if name in ("ft", "e") else (0.7, 0.5) if service.is_wet else (0.8, 0.7)
    factor = warm if service.temperature <= 125 + SLACK else hot
    return Factor("temperature", "Wood Handbook Table 6-9", factor)


def incising(name: str, kind: Kind, service: Service) -> Factor | None:
    if not service.incising or not kind.is_dimension_lumber:
        return None
    if service.incising == Incising.US and name != "e":
        # The Handbook lowers every strength. The NDS, as recalled, now spares Fc-perp.
        return Factor("incising", OURS if name == "fc_perp" else SECOND_HAND, 0.80)
    is_dry_in_canada = service.incising == Incising.CANADA and not service.is_wet
    on_strength, on_e = (0.70, 0.90) if is_dry_in_canada else (0.85, 0.95)
    return Factor("incising", HANDBOOK, on_e if name == "e" else on_strength)


def repetitive(name: str, kind: Kind, service: Service) -> Factor | None:
    applies = service.repetitive and name == "fb" and kind.is_dimension_lumber
    return Factor("repetitive", "D1990 12.9", REPETITIVE_FACTOR) if applies else None


def duration(name: str, kind: Kind, service: Service, lasting: Duration) -> Factor | None:
    """Fc-perp is set by deformation. A log's is not, so it loses under a long load (ours)."""
    factor = lasting.factor_for(treated=service.is_treated)
    if name == "fc_perp":
        is_lowered = kind == Kind.LOG and factor < 1
        return Factor("duration", OURS, factor, lasting.name) if is_lowered else None
    if name == "e" or factor == 1:
        return None
    if factor < lasting.factor:
        return Factor("duration", HANDBOOK, factor, "capped for treated wood")
    clause = OURS if lasting.from_curve else HANDBOOK if factor < 1 else SECOND_HAND
    return Factor("duration", clause, factor, lasting.name)


def lrfd(name: str, service: Service) -> list[Factor]:
    if name == "e" or service.time_effect is None:
        return []
    conversion, resistance = _LRFD[name]
    factors = [
        Factor("LRFD format conversion", SECOND_HAND, conversion),
        Factor("LRFD resistance", SECOND_HAND, resistance),
    ]
    effect = min(service.time_effect, 1) if service.is_treated else service.time_effect
    timed = [] if name == "fc_perp" else [Factor("LRFD time effect", SECOND_HAND, effect)]
    return factors + timed
