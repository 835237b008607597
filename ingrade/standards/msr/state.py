"""Where a line stands after some of its history: all that is needed to go on from there."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from enum import StrEnum
from typing import Any, Self

from ingrade.standards.msr.chart import Sums, Track
from ingrade.standards.msr.plan import Mode


class Status(StrEnum):
    UNQUALIFIED = "unqualified"
    IN_CONTROL = "in_control"
    SUSPECT = "suspect"
    OUT_OF_CONTROL = "out_of_control"


STATUSES = tuple(Status)


@dataclass(frozen=True, kw_only=True)
class Episode:
    """From a signal until the line is back in control. Production after `hold_from` is held."""

    started_at: int
    hold_from: int
    first_sample: int | None
    signals: int
    signal_count: int
    last_signal_at: int
    modes: tuple[Mode, ...]  # the tests that must pass before it can end
    passed_by: tuple[int, ...] = ()  # the retests or qualification samples that passed
    failed_at: int | None = None  # when the line went out of control
    escalated: bool = False
    ended_at: int | None = None


@dataclass(frozen=True, kw_only=True)
class State:
    status: Status = Status.UNQUALIFIED
    since: int | None = None  # when the line opened or first qualified
    sums: Sums = Sums()  # noqa: RUF009 (frozen)
    episode: Episode | None = None
    recent_starts: tuple[int, ...] = ()
    # Progress towards qualifying, or requalifying.
    corrected: bool = False
    qualified: tuple[tuple[Mode, int], ...] = ()
    witnessed: tuple[int, ...] = ()
    failed_in_tension: bool = False

    def as_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        episode = stored["episode"]
        if episode:
            lists = {
                "modes": tuple(map(Mode, episode["modes"])),
                "passed_by": tuple(episode["passed_by"]),
            }
            episode = Episode(**episode | lists)
        return cls(
            status=Status(stored["status"]),
            since=stored["since"],
            sums=Sums(**{name: Track(**track) for name, track in stored["sums"].items()}),
            episode=episode,
            recent_starts=tuple(stored["recent_starts"]),
            corrected=stored["corrected"],
            qualified=tuple((Mode(mode), key) for mode, key in stored["qualified"]),
            witnessed=tuple(stored["witnessed"]),
            failed_in_tension=stored["failed_in_tension"],
        )
