"""Results as the dicts, lists, strings and numbers that JSON holds."""

import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from enum import Enum
from typing import Any

import numpy as np

# Computed attributes that a page needs as much as the fields.
_COMPUTED = ("name", "value", "p05", "margin", "shortfall")


def plain(value: object) -> Any:
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Enum):
        return value.value
    if is_dataclass(value):
        names = [field.name for field in fields(value)]
        names += [
            name for name in _COMPUTED if isinstance(getattr(type(value), name, None), property)
        ]
        return {name: plain(getattr(value, name)) for name in names}
    if isinstance(value, Mapping):
        return {plain(key): plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray):
        return [None if item != item else item for item in value.tolist()]
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value
