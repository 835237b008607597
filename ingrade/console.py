"""What the commands that calculate from files print."""

import json
import math
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Output:
    """One result, for programs (`data`) and for people (`text`)."""

    data: Mapping[str, object]
    text: str
    warnings: Sequence[str] = ()

    def show(self, *, as_json: bool) -> None:
        for warning in self.warnings:
            print(f"Warning: {warning}", file=sys.stderr)
        print(json.dumps(_without_nan(self.data), allow_nan=False) if as_json else self.text)


def _without_nan(value: object) -> object:
    if isinstance(value, Mapping):
        return {key: _without_nan(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_without_nan(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value


def columns(rows: Sequence[Sequence[str]], align: str) -> str:
    """Lay out rows as text. `align` has `<` or `>` for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            f"{cell:{side}{width}}" for cell, side, width in zip(row, align, widths, strict=True)
        ).rstrip()
        for row in rows
    )
