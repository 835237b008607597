"""The fitted distributions of an evaluation, which 7.2.1.2 has someone look at."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ingrade.standards.d5456 import Fit, Property
from ingrade.standards.d5456.characteristic import fit_distributions
from qc.models.lots import lot_key
from qc.scl.evaluation.wording import Value

_LOWEST, _SPREAD_OUT = 100, 200


def fits_of(findings: Value, data: Sequence[Value]) -> list[tuple[Value, list[Fit]]]:
    """Of each strength as it is finally judged, so with the lots that a reduction took back."""
    final = findings["reduction"] or findings
    restored = set(final.get("restored", ()))
    kept = [
        row
        for row in data
        if not row["left_out"]
        or (row["left_out"] in ("regraded", "rejected") and lot_key(row["lot"]) in restored)
    ]
    found = []
    for value in final["values"]:
        results = [x * value["ratio"] for r in kept for x in r["raw"].get(value["measure"], ())]
        if not Property(value["property"]).by_mean and (fits := fit_distributions(results)):
            found.append((value, [_thinned(fit) for fit in fits]))
    return found


def _thinned(fit: Fit) -> Fit:
    """A year has more pieces than a plot can show. The low tail, which decides, stays whole."""
    n = len(fit.values)
    at = np.union1d(np.arange(min(n, _LOWEST)), np.linspace(0, n - 1, _SPREAD_OUT).astype(int))
    return replace(
        fit, values=fit.values[at], fitted=fit.fitted[at], probabilities=fit.probabilities[at]
    )
