"""Filling in the MOR and MOE of pieces that have only loads and deflections."""

from dataclasses import replace

import numpy as np

from ingrade.standards.d1990._findings import Findings, Flags, Floats
from ingrade.standards.d1990.cells import numbers
from ingrade.standards.d1990.loading import CONSTANTS, Loading, moe_from_deflection, mor_from_load
from ingrade.standards.d1990.names import STRENGTHS
from ingrade.standards.d1990.pieces import Columns, Pieces
from ingrade.standards.errors import InputError
from ingrade.standards.steps import Step

_BEAM = ("thickness", "width", "span")
_CLAUSE = "GTR-126 C.3.2"
_MOST_MOR = 40_000  # more than this is a tension or compression load


def with_results(pieces: Pieces, loading: Loading) -> Pieces:
    if all(np.isnan(numbers(given, "load")).all() for given in (pieces.load, pieces.deflection)):
        return pieces
    data = Columns(pieces)
    fill_from_loads(data, loading, Findings())
    return replace(pieces, mor=data.number["mor"], moe=data.number["moe"])


def fill_from_loads(data: Columns, loading: Loading, found: Findings) -> None:
    number = data.number
    for_mor = data.has("load") & ~data.has(*STRENGTHS)
    for_moe = data.has("deflection") & ~data.has("moe") & ~data.axial
    at = np.where(data.has("deflection_load"), number["deflection_load"], number["load"])
    _, moment, sag = CONSTANTS[loading]
    beam = {name: number[name] for name in _BEAM}
    if for_mor.any():
        given = _given(data, for_mor, "MOR", {"load": number["load"], **beam})
        number["mor"][for_mor] = mor = mor_from_load(**given, loading=loading)
        if (wild := for_mor & (number["mor"] > _MOST_MOR)).any():
            raise InputError(
                f"For {data.which(wild)}, the load is too high for a bending test. "
                "Give tension and compression as stresses.",
                field="load",
            )
        found.steps.append(
            _example("MOR from the load", f"{6 * moment:g} P L / (b h²)", given, mor)
        )
    if for_moe.any():
        given = _given(
            data, for_moe, "MOE", {"load": at, "deflection": number["deflection"], **beam}
        )
        number["moe"][for_moe] = moe = moe_from_deflection(**given, loading=loading)
        found.steps.append(
            _example("MOE from the deflection", f"{12 * sag:.6f} P L³ / (b h³ d)", given, moe)
        )
    with np.errstate(divide="ignore", invalid="ignore"):  # a size of zero is refused later
        at_failure = mor_from_load(number["load"], **beam, loading=loading) > 0.95 * number["mor"]
    if (both := at_failure & for_moe & ~data.has("deflection_load")).any():
        fault = (
            f"For {data.which(both)}, one load gives both MOR and MOE. Unless the piece broke at "
            "that load with its deflection still in proportion, one of them is wrong."
        )
        found.check("one_load", _CLAUSE, fault)


def _given(
    data: Columns, chosen: Flags, result: str, columns: dict[str, Floats]
) -> dict[str, Floats]:
    for name, column in columns.items():
        if (lacking := chosen & ~(column > 0)).any():
            raise InputError(
                f"For {data.which(lacking)}, computing the {result} needs a {name} above zero "
                f"({_CLAUSE}).",
                field=name,
            )
    return {name: column[chosen] for name, column in columns.items()}


def _example(title: str, formula: str, given: dict[str, Floats], values: Floats) -> Step:
    i = int(values.argmin())
    inputs = {name: float(column[i]) for name, column in given.items()}
    return Step(title, _CLAUSE, inputs, float(values[i]), "psi", formula)
