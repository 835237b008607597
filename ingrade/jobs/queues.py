from enum import StrEnum

DRAIN_TASK = "ingrade.drain"
SWEEP_SECONDS = 3


class Queue(StrEnum):
    """Two queues, so that slow work never delays a shift's verdict."""

    VERDICTS = "verdicts"
    SLOW = "slow"
