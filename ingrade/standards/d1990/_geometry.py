"""The adjustments of a cell that rest on its dimensions: loading, shrinkage and size."""

import numpy as np

from ingrade.standards.d1990 import loading, moisture, size
from ingrade.standards.d1990._adjustments import Adjuster
from ingrade.standards.d1990._findings import Floats
from ingrade.standards.d1990.names import dressed_width
from ingrade.standards.errors import InputError

_SHORT_SPAN = 14  # in widths
_GAUGE_LENGTHS = (94, 146)  # wide enough for 2.4 and 3.7 m


def for_loading(adjust: Adjuster, values: Floats, arrangement: loading.Loading) -> Floats:
    cell = adjust.cell
    depth = np.where(
        np.isnan(cell.width), dressed_width(cell.size) if cell.size else np.nan, cell.width
    )
    ratio = cell.span / depth
    adjust.flag(
        "span_to_depth_known",
        "GTR-126 D.1",
        np.isnan(ratio),
        "MOE is taken as measured on a span of 17 times the width",
    )
    # The shear correction grows fast on a short span, and no MOR may be there to raise the doubt.
    if (short := ratio < _SHORT_SPAN).any():
        fault = f"the span is under {_SHORT_SPAN} times the width, so the MOE is raised for shear"
        adjust.flag("short_span", "GTR-126 D.1", short, fault)
    ratio = np.where(np.isnan(ratio), loading.TEST_SPAN_TO_DEPTH, ratio)
    after = loading.adjust_for_loading(values, arrangement, ratio)
    k = loading.CONSTANTS[arrangement][0]
    formula = f"E × (1 + 16 × {k:g} / (span to depth)²) / (1 + 16 × 1.08 / 17²)"
    adjust.show(
        "MOE at 17 to 1, third-point loading",
        "GTR-126 D.1",
        formula,
        values,
        after,
        span_to_depth=ratio,
    )
    return after


def dimensions(adjust: Adjuster) -> tuple[Floats, Floats]:
    """Width and thickness at 15 % moisture."""
    cell = adjust.cell
    wet = np.where(np.isnan(adjust.moisture), moisture.STANDARD_MOISTURE, adjust.moisture)
    width = moisture.adjust_dimension("width", cell.width, wet, species=cell.species)
    if not np.isnan(width + adjust.moisture).all():
        a, b, most = moisture.shrinkage_constants("width", cell.species)
        formula = f"d × (100 - {a:g} + {b:g} × 15) / (100 - {a:g} + {b:g} M), M at most {most}"
        adjust.show(
            "Width at 15 % moisture",
            "D1990 X1.1",
            formula,
            cell.width,
            width,
            "in",
            moisture=wet,
        )
    return width, moisture.adjust_dimension("thickness", cell.thickness, wet, species=cell.species)


def for_size(adjust: Adjuster, values: Floats, width: Floats) -> tuple[Floats, Floats, Floats]:
    """The values at the characteristic size, and the widths and spans that were used."""
    cell, span, clause = adjust.cell, adjust.cell.span, "D1990 8.4.3"
    if cell.size is None:
        raise InputError(f"The size adjustment needs a size or a width ({clause}).", field="size")
    dressed = dressed_width(cell.size)
    adjust.flag(
        "width_measured",
        "D1990 8.4.2",
        np.isnan(width),
        "there is no width, so the dressed width is used",
    )
    width = np.where(np.isnan(width), dressed, width)
    if cell.property == "uts":
        cell.refuse(
            np.isnan(span), "span", f"tension needs its gauge length as the span ({clause})"
        )
        # A length in centimetres passes for one in inches, and raises the UTS by 14 %.
        adjust.flag(
            "gauge_length",
            "D1990 Note 14",
            (span < _GAUGE_LENGTHS[0]) | (span > _GAUGE_LENGTHS[1]),
            "the gauge length is outside the 8 to 12 ft on which the size equation rests",
        )
    if cell.property == "mor":
        adjust.flag(
            "span_measured",
            clause,
            np.isnan(span),
            "there is no span, so 17 times the dressed width is used",
        )
        span = np.where(np.isnan(span), loading.TEST_SPAN_TO_DEPTH * dressed, span)
        adjust.flag(
            "span_to_depth",
            "GTR-126 C.3.3",
            np.abs(span / dressed - 19) > 2.5,
            "the span isn't 17 to 21 times the width",
        )
    unverified = f"The size equation isn't verified for {cell.size}, only from 3.5 to 9.25 in."
    adjust.check("size_range", "D1990 Note 14", "" if 3.5 <= dressed <= 9.25 else unverified)
    on_width, on_length = size.EXPONENTS[cell.property]
    after = size.adjust_for_size(cell.property, values, width, span if on_length else 1.0)
    formula = f"F × (width / 7.25)^{on_width:g}" + f" × (span / 144)^{on_length:g}" * bool(
        on_length
    )
    adjust.show(
        "At the characteristic size", clause, formula, values, after, width=width, span=span
    )
    return after, width, span
