"""What a published design value becomes in service (Wood Handbook ch. 6, D1990 12, D5456 7.4)."""

from ingrade.standards.end_use.adjustment import Adjusted, InService, adjust
from ingrade.standards.end_use.duration import (
    DURATIONS,
    Duration,
    Load,
    LoadCase,
    load_cases,
    parse_duration,
)
from ingrade.standards.end_use.published import Kind, Published
from ingrade.standards.end_use.scl import certified_scl, stated_scl
from ingrade.standards.end_use.service import Incising, Service
from ingrade.standards.end_use.shrinkage import Section

__all__ = [
    "DURATIONS",
    "Adjusted",
    "Duration",
    "InService",
    "Incising",
    "Kind",
    "Load",
    "LoadCase",
    "Published",
    "Section",
    "Service",
    "adjust",
    "certified_scl",
    "load_cases",
    "parse_duration",
    "stated_scl",
]
