"""What a verification checked, and what it found."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TypeVar

from ingrade.archives.contents import KINDS, Archive

_MOST_EACH = 12
_Record = TypeVar("_Record")


@dataclass
class Findings:
    checked: Counter[str] = field(default_factory=Counter)
    differences: list[str] = field(default_factory=list)
    count: int = 0  # of differences, with those that are not listed
    unchecked: list[str] = field(default_factory=list)

    def check(
        self, about: str, differences: Callable[[], Iterable[str]], most: int = _MOST_EACH
    ) -> None:
        """One altered value moves many results, so only the first few of each record are listed."""
        prefix, found = f"{about}: " if about else "", 0
        try:
            for difference in differences():
                found += 1
                if found <= most:
                    self.differences.append(prefix + difference)
        except Exception as error:  # altered data can break a calculation in any way
            self.count += 1
            self.differences.append(f"{prefix}can't be checked ({type(error).__name__}: {error}).")
        self.count += found
        if found > most:
            self.differences.append(f"{prefix}and {found - most:,} more.")

    def recompute(
        self, about: str, record: _Record, archive_of: Callable[[_Record], Archive]
    ) -> None:
        """A stored record is checked through its archive, so the two can't be judged otherwise."""

        def differences() -> Iterable[str]:
            archive = archive_of(record)
            return KINDS[archive.kind](archive)

        self.check(about, differences)


DatabaseCheck = Callable[[Findings], None]
CHECKS: list[DatabaseCheck] = []


def verifies(check: DatabaseCheck) -> DatabaseCheck:
    """For an app's `verify` module."""
    CHECKS.append(check)
    return check
