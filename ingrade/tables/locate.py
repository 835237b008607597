"""Where a file has the columns that were asked for."""

import shlex
from collections.abc import Mapping

from ingrade.tables.errors import Findings, quote
from ingrade.tables.layout import Layout
from ingrade.tables.mapping import RESULTS, Mapper, Source
from ingrade.tables.request import Request


def locate(
    layout: Layout, request: Request, findings: Findings
) -> tuple[dict[str, Source], dict[int, list[str]]]:
    """Where our columns are, and the values to keep in each column that is filtered."""
    mapper = Mapper(layout.headers, request, findings, layout.details)
    sources = mapper.sources()
    for name in request.required:
        named = request.named.get(name)
        if name not in sources and not (named and named.header) and not mapper.find(name):
            fix = f"Rename one, or say which it is (--column {name}=HEADER)."
            if detail := mapper.detail_for(name):
                fix = (
                    f"If the line {quote(detail)} above them holds for every row, name it "
                    f"(--column {name}={shlex.quote(detail)})."
                )
            cause = f"There is no column for {name}. {mapper.offer()} {fix}"
            findings.add(None, "", cause, mapper.which(name))
    for name in RESULTS:
        if name in sources and _is_merged(layout, last := sources[name].places[-1]):
            findings.notes.append(
                f"The column after {quote(layout.headers[last])} has numbers but no header, and "
                "wasn't read. If a row holds several pieces, number their headers: E1, E2."
            )
    filters = {
        place: values
        for header, values in request.where.items()
        if (place := mapper.filter_place(header)) is not None
    }
    return sources, filters


def _is_merged(layout: Layout, place: int) -> bool:
    if layout.headers[place + 1 : place + 2] != [""]:
        return False
    beside = ["".join(cells[place + 1 : place + 2]).strip() for _, cells in layout.first_rows]
    return 2 * sum(text[:1].isdigit() for text in beside) > len(beside)


def unread_details(
    layout: Layout, sources: Mapping[str, Source], request: Request
) -> dict[str, str]:
    """For a column of ours that the table lacks, the name that it has above the header."""
    found = {request.vocabulary.identify(label): label for label in layout.details}
    lacking = (name for name in request.wanted if name not in sources and name not in request.named)
    return {name: found[name] for name in lacking if name in found}
