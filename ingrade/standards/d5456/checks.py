"""The lines of a qualification's checklist that one test settles by itself."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ingrade.standards.d5456._numbers import at_least
from ingrade.standards.d5456.characteristic import Characteristic
from ingrade.standards.d5456.names import Distribution, ProductType, Property
from ingrade.standards.d5456.series import Method, Purpose, Series, pooled
from ingrade.standards.steps import Diagnostic, Outcome

RETENTION = 0.75
_LEAST = {Method.INTERNAL_BOND: 50, Method.THICKNESS_SWELL: 25}


@dataclass(frozen=True)
class Check(Diagnostic):
    """An agency may vary the test program (1.5). It can't waive a result that failed."""

    waivable: bool = True


def check(name: str, clause: str, passed: bool, detail: str, *, waivable: bool = True) -> Check:
    outcome = Outcome.PASSED if passed else Outcome.FAILED
    return Check(name, f"D5456 {clause}", outcome, detail, waivable)


def not_run(name: str, clause: str, detail: str) -> Check:
    return Check(name, f"D5456 {clause}", Outcome.NOT_RUN, detail)


def count(name: str, clause: str, n: int, least: int) -> Check:
    more = f" Test {least - n} more." if n < least else ""
    return check(name, clause, n >= least, f"{n:,} tested, of the {least} needed.{more}")


def sample_checks(name: Property, found: Characteristic) -> Iterator[Check]:
    stiffness = name in (Property.E, Property.E_FLAT, Property.SHEAR_MODULUS)
    what, clause = (f" for {name.symbol}", "6.2.4, applied by InGrade") if stiffness else ("", "")
    clause = clause or ("6.2.4" if name.by_mean else "6.2.3")
    yield count(f"Sample size{what}", clause, found.n, found.least)
    if found.distribution == Distribution.NONPARAMETRIC or found.n < 3:
        return
    title = f"Precision of the mean{what}" if name.by_mean else "Standard error of the limit"
    detail = found.shortfall
    if found.relative_error is not None:
        more = "" if found.precise else f" Test about {found.more_needed or 'many'} more."
        detail = f"{100 * found.relative_error:.2f} %, against at most 5 %.{more}"
    yield check(title, clause if name.by_mean else "6.2.3.1", found.precise, detail)


def specimen_checks(series: Sequence[Series]) -> Iterator[Check]:
    """Of all the series of one method. Matched QC specimens are not conditioned."""
    method = series[0].method
    for each in {s.purpose: s for s in series if s.purpose != Purpose.OTHER_SIZE}.values():
        yield from _geometry(each)
    if method.compares:
        return
    if climates := {(s.temperature, s.humidity) for s in series if s.purpose != Purpose.MATCHED}:
        known = sorted((t, h) for t, h in climates if t is not None and h is not None)
        within = all(57 <= round(t, 1) <= 79 and 60 <= h <= 70 for t, h in known)
        seen = [f"{t:.1f} °F and {h:g} %" for t, h in known]
        seen += ["Not recorded"] * (len(known) < len(climates))
        detail = f"{'; '.join(seen)}, against 57 to 79 °F and 60 to 70 % humidity."
        yield check("Conditioning", "6.3", within and len(known) == len(climates), detail)
    yield _reported("Moisture", "6.4", series, "moisture", "{:.1f} %")
    yield _reported("Specific gravity", "6.4", series, "specific_gravity", "{:.3f}")


def _reported(title: str, clause: str, series: Sequence[Series], name: str, form: str) -> Check:
    values, n = pooled(series, name), sum(map(len, series))
    if len(values) < n:
        return check(title, clause, False, f"Missing for {n - len(values):,} of {n:,} specimens.")
    return check(title, clause, True, f"Given for all {n:,}; mean {form.format(values.mean())}.")


def _geometry(series: Series) -> Iterator[Check]:
    method, of = series.method, " of the QC set" * (series.purpose == Purpose.MATCHED)
    if not (series.thickness and series.width):
        return
    # To 0.01 in., so that the 38 mm of the standard's own conversion counts as 1.5 in.
    least = round(min(series.thickness, series.width), 2)
    if method in (Method.BENDING, Method.BENDING_FLAT) and series.length and series.size:
        ratio = series.length / series.size
        passed = at_least(ratio, 17) and at_least(21, ratio)
        yield check(f"Span to depth{of}", "6.5.1", passed, f"{ratio:.2f}, against 17 to 21.")
    elif method == Method.TENSION and series.length:
        detail = f"{series.length:.2f} in. between grips, against at least 36."
        yield check(f"Gauge length{of}", "6.5.2", at_least(series.length, 36), detail)
    elif method in (Method.SHEAR_LX, Method.SHEAR_LY):
        area = round(series.thickness * series.width, 2)
        detail = f"{area:g} in.² with a least side of {least:g} in., against 4 and 1.5."
        yield check("Shear area", "6.5.5.1", least >= 1.5 and area >= 4, detail)
    else:
        detail = f"The least side is {least:g} in., against at least 1.5."
        yield check("Cross section", method.clause, least >= 1.5, detail)
    if method == Method.COMPRESSION and series.length:
        slender = series.length * math.sqrt(12) / min(series.thickness, series.width)
        detail = f"L/r is {slender:.2f}, against over 15 and under 17."
        yield check("Slenderness", "6.5.3", 15 < slender < 17, detail)


def result_checks(kind: ProductType, series: Sequence[Series]) -> Iterator[Check]:
    method = series[0].method
    first = pooled(series, method.columns[0])
    if method in _LEAST:
        yield count("Sample size", method.clause, len(first), _LEAST[method])
        form = "{:.1f} psi" if method == Method.INTERNAL_BOND else "{:.1f} %"
        yield _reported("Result", method.clause, series, method.columns[0], form)
    elif method in (Method.PERP_LX, Method.PERP_LY):
        yield _reported("Stress at 0.02 in.", "6.5.4", series, "stress_002", "{:,.0f} psi")
    elif method == Method.ADHESIVE_HEAT:
        yield from _heat(series)
    elif method.compares:
        kept = float(pooled(series, method.columns[1]).mean() / first.mean())
        detail = f"The exposed specimens keep {100 * kept:.2f} % of the controls' mean, against 75."
        yield check("Retention", method.clause, at_least(kept, RETENTION), detail, waivable=False)
    if (kind, method) == (ProductType.LVL, Method.SHEAR_LX):
        yield _reported("Wood failure", "6.7.2", series, "wood_failure", "{:.0f} %")
    if kind == ProductType.LVB and method in (Method.SHEAR_LX, Method.SHEAR_LY):
        yield _reported("Fibre failure", "6.7.3", series, "wood_failure", "{:.0f} %")


def _heat(series: Sequence[Series]) -> Iterator[Check]:
    from scipy.special import stdtrit

    solid, bonded = pooled(series, "solid_ratio"), float(pooled(series, "bonded_ratio").mean())
    n, mean = len(solid), float(solid.mean())
    if n < 2:
        yield not_run("Residual strength", "4.3.4.3", "An interval needs two solid controls.")
        return
    low = mean - float(stdtrit(n - 1, 0.975) * np.std(solid, ddof=1)) / math.sqrt(n)
    detail = (
        f"The bonded specimens keep {bonded:.2f} %, against {low:.2f} %, the low end of the "
        "two-sided 95 % interval on the solid wood's mean."
    )
    yield check("Residual strength", "4.3.4.3", at_least(bonded, low), detail, waivable=False)
    detail = f"The solid wood keeps {mean:.1f} %. It must be heated until that is 40 % or less."
    yield check("Heat exposure", "4.3.4", at_least(40, mean), detail)
