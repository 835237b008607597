from monitoring.models.entries import Entry, Event
from monitoring.models.programs import Baseline, Program, PublishedValue
from monitoring.models.rounds import Batch, Purpose, Result, Round

__all__ = [
    "Baseline",
    "Batch",
    "Entry",
    "Event",
    "Program",
    "PublishedValue",
    "Purpose",
    "Result",
    "Round",
]
