"""What every issue's PDF and workbook have around their content."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from django.utils.translation import gettext as _

from ingrade import __version__, reports
from ingrade.audit import chain
from ingrade.audit.models import ChainHead
from ingrade.facts import files
from ingrade.issued.kinds import Content
from ingrade.issued.models import Issue, Report, Signature
from ingrade.reports import Block, Facts, Grid, Paragraph, Sheet, SignOff
from ingrade.reports.blocks import Tone
from ingrade.reports.documents import manuscript, typeset, with_sign_off

MOST_ROWS = 400  # of a table in a PDF


def local_time(moment: datetime, report: Report) -> str:
    return f"{moment.astimezone(report.kind.zone(report.subject)):%Y-%m-%d %H:%M %Z}"


def digest_of(content: Content) -> str:
    blocks = [Facts(content.facts), *content.blocks]
    return chain.sha256(manuscript(reports.Report(title=content.summary, blocks=blocks)))


def manuscript_of(issue: Issue, content: Content) -> str:
    report = issue.report
    blocks: list[Block] = [Paragraph(content.summary, _tone(content))]
    if issue.reasons:
        blocks.append(Paragraph("\n".join([_replaces(issue), *issue.reasons]), "warn"))
    blocks += [Facts(_facts(issue, content)), _sign_off(report, [])]
    blocks += [each for block in content.blocks for each in _shortened(block)]
    document = reports.Report(
        title=report.kind.title,
        subtitle=f"{report.subject_name} · {report.period}",
        issuer=report.organisation,
        reference=issue,
        footer=f"{report.kind.title}, {report.period} · InGrade {__version__}",
        head=_head(issue),
        stamp=_("Interim") if issue.is_interim else "",
        blocks=blocks,
    )
    return manuscript(document)


def workbook_of(issue: Issue, content: Content) -> bytes:
    report = issue.report
    rows: list[tuple[object, object]] = [(_("Issue"), issue), (_("Summary"), content.summary)]
    rows += [(_replaces(issue), reason) for reason in issue.reasons]
    rows += [
        *_facts(issue, content),
        (_("Audit"), _head(issue)),
        (_("Sign-off"), _("People sign the PDF of this issue, whose SHA-256 follows.")),
        (_("PDF"), issue.pdf_digest),
        (_("Software"), f"InGrade {__version__}"),
    ]
    about = Sheet(_("About"), [report.kind.title, report.subject_name], rows)
    return reports.xlsx([about, *content.sheets])


def signed_copy(issue: Issue, signatures: Sequence[Signature]) -> bytes:
    blocks: list[Block] = [_sign_off(issue.report, signatures)]
    blocks += [Paragraph(f"{each.by}: {each.note}") for each in signatures if each.note]
    said = _("Signed in InGrade. This copy adds only the signatures to the PDF with SHA-256 %s.")
    blocks.append(Paragraph(said % issue.pdf_digest, "note"))
    kept = files.path_of(issue.manuscript_digest).read_bytes().decode()
    return typeset(with_sign_off(kept, blocks), signatures[-1].at)


def _tone(content: Content) -> Tone:
    return "" if content.tone == "idle" else content.tone


def _head(issue: Issue) -> str:
    head = ChainHead(sequence=issue.chain_sequence, hash=issue.chain_hash)
    return reports.head_of(issue.report.organisation, head)


def _replaces(issue: Issue) -> str:
    old = Issue.objects.get(report=issue.report, number=issue.number - 1)
    values = {"number": old.number, "at": local_time(old.at, issue.report)}
    return _("This replaces issue %(number)d, of %(at)s.") % values


def _facts(issue: Issue, content: Content) -> list[tuple[object, object]]:
    report = issue.report
    times = {"from": local_time(report.starts, report), "to": local_time(issue.through, report)}
    period = _("%(from)s to %(to)s") % times
    if issue.is_interim:
        period += ". " + _("Interim: the period is not over.")
    made = {"at": local_time(issue.at, report), "by": issue.by or "InGrade"}
    return [(_("Period"), period), *content.facts, (_("Issued"), _("%(at)s, by %(by)s") % made)]


def _sign_off(report: Report, signatures: Sequence[Signature]) -> SignOff:
    names = {each.side: each.by for each in signatures}
    times = {each.side: local_time(each.at, report) for each in signatures}
    return SignOff(
        [(side.label, names.get(side, ""), times.get(side, "")) for side in report.sides]
    )


def _shortened(block: Block) -> Iterator[Block]:
    if isinstance(block, Grid) and len(block.rows) > MOST_ROWS:
        said = _("The last %(shown)d of %(all)s rows follow. The workbook has them all.")
        yield Paragraph(said % {"shown": MOST_ROWS, "all": f"{len(block.rows):,}"}, "note")
        block = replace(block, rows=block.rows[-MOST_ROWS:])
    yield block
