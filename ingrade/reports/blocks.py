"""What a report is made of. Anything given as text is shown by its `str`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from ingrade.reports.plots import Plot
from ingrade.standards import Step

Tone = Literal["", "note", "good", "warn", "bad"]


@dataclass(frozen=True)
class Heading:
    """`clause` is set beside the heading, and in the contents, which list levels 1 and 2."""

    text: object
    level: int = 1
    clause: str = ""


@dataclass(frozen=True)
class Paragraph:
    text: object
    tone: Tone = ""


@dataclass(frozen=True)
class Facts:
    pairs: Sequence[tuple[object, object]]


@dataclass(frozen=True)
class Grid:
    """A table. `align` has a letter a column: l left, r right, or w for text that wraps.

    Columns past its end are right-aligned.
    """

    header: Sequence[object]
    rows: Sequence[Sequence[object]]
    align: str = "l"
    caption: object = ""


@dataclass(frozen=True)
class Steps:
    steps: Iterable[Step]


@dataclass(frozen=True)
class Row:
    """Plots side by side, flowing on to further rows."""

    plots: Sequence[Plot]
    columns: int = 2


@dataclass(frozen=True)
class Drawing:
    """SVG of the product's own making, in which any user's text is escaped."""

    svg: str
    height: int = 200  # points


@dataclass(frozen=True)
class SignOff:
    """Each signer is a role, a name and a date. An empty name leaves a line to sign on."""

    signers: Sequence[tuple[object, object, object]]


@dataclass(frozen=True)
class PageBreak:
    pass


Block = Heading | Paragraph | Facts | Grid | Steps | Plot | Row | Drawing | SignOff | PageBreak


@dataclass(frozen=True, kw_only=True)
class Report:
    """`stamp`, such as "Draft", and `head`, from `head_of`, are on every page.

    With `issued_at`, the bytes are repeatable.
    """

    title: object
    blocks: Sequence[Block]
    subtitle: object = ""
    issuer: object = ""
    reference: object = ""
    footer: object = ""
    head: object = ""
    stamp: object = ""
    contents: bool = False
    issued_at: datetime | None = None
