"""The corroboration report, for the national lumber authority (D1990 section 13)."""

from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext as _

from derivation.models import Derivation
from derivation.outdated import changes_since
from ingrade import __version__
from ingrade.accounts.models import User
from ingrade.reports import Block, Facts, Grid, Heading, Paragraph, Report, SignOff, head_of, pdf
from ingrade.standards.d1990.lifecycle import Move
from ingrade.ui.figures import GAP
from monitoring import timeline, values
from monitoring.figures import design_figure, p_value, signed_percent
from monitoring.history import History, today
from monitoring.models import Entry, Event, Purpose
from monitoring.reports import rounds
from monitoring.standing import due_notice, round_badge
from monitoring.wording import MOVES, OUTDATED, STATES

# Their days meet or start a review, so the reader should know if they were entered afterwards.
_DATED = (Event.SUBMIT_RESULTS, Event.APPROVE_RESULTS, Move.SUBMIT_VALUES, Move.APPROVE_VALUES)


def corroboration_pdf(
    history: History, *, submitted: tuple[User, date] | None = None, si: bool = False
) -> bytes:
    """Rounds that the authority has yet to approve are given in full, and earlier ones in brief."""
    program, (by, day) = history.program, submitted or ("", today())
    in_full = history.unapproved or history.decided[-1:]
    derived = [e for e in history.derivations if e.kind == Move.DERIVE or e.round in in_full]
    blocks = [
        *_summary(history, day),
        *_program(history, day, si),
        *(block for entry in derived for block in _new_values(history, entry, si)),
        *rounds.rounds(history, in_full, si),
        *rounds.trend(history, si),
        *_record(history),
        *_methods(history),
        SignOff([(_("Submitted by"), by, day if by else ""), (_("For the authority"), "", "")]),
    ]
    report = Report(
        title=_("Periodic corroboration of %s") % program.species,
        subtitle=_("Monitoring, evaluation and reassessment by ASTM D1990 sections 13 to 16"),
        issuer=program.organisation,
        reference=_("Program %(id)d, as of %(day)s") % {"id": program.pk, "day": day},
        footer=f"InGrade {__version__}",
        head=head_of(program.organisation),
        stamp="" if submitted else _("Draft"),
        blocks=blocks,
    )
    return pdf(report)


def _summary(history: History, day: date) -> Iterator[Block]:
    review = history.review
    yield Heading(_("Summary"), clause="D1990 13.1")
    facts: list[tuple[object, object]] = [(_("The program is at"), STATES[history.state].label)]
    if review:
        facts += [(_("Last approval"), review.starts), (_("Review due by"), review.due)]
    yield Facts(facts)
    for notice in (due_notice(due) for due in history.dues if due.what != "review"):
        yield Paragraph(notice.text, "bad" if notice.tone == "bad" else "")
    if review and (review.met_late or review.is_overdue(day)):
        yield Paragraph(_("The review was not submitted by its due date."), "bad")
    if missing := history.program.missing:
        yield Paragraph(_("The program lacks its %s.") % ", ".join(missing), "warn")
    if not history.decided:
        yield Paragraph(_("No round has been closed yet."), "note")
        return
    header = [_("Round"), _("Tested"), _("Kind"), _("Cell"), _("Pieces"), "p", _("Verdict")]
    rows = []
    for found in history.decided:
        cells = history.verdicts[found.pk].details["cells"]
        first = min(cells, key=lambda cell: (not cell["shifted"], cell["p_value"] or 0))
        kind = found.get_purpose_display() if found.destructive else _("Nondestructive")
        tested, n = found.result.tested_on or GAP, first["levels"]["n"]
        verdict = str(round_badge(history, found).text)
        verdict += _("; short of its plan") if history.shortfall(found) else ""
        # Confirmation tests are judged by their values, and not by a p-value.
        p = GAP if found.purpose == Purpose.CONFIRMATION else p_value(first["p_value"])
        rows.append([found.number, tested, kind, first["cell"], n, p, verdict])
    caption = _("Every closed round as it was decided, by the cell nearest to a shift")
    yield Grid(header, rows, "rlllrrw", caption)


def _program(history: History, day: date, si: bool) -> Iterator[Block]:
    program, baseline = history.program, history.program.baseline_on(day)
    yield Heading(_("The program"), clause="D1990 14.2")
    yield Facts(
        [
            (
                _("Annual production"),
                f"{program.production:,g} MMbf" if program.production else GAP,
            ),
            (_("Review interval"), _("%d years") % program.interval_years),
            (_("Monitored cells"), ", ".join(program.cells)),
            (_("Objectives"), program.objectives or GAP),
            (_("Sampling plan"), program.sampling_plan or GAP),
            (_("Test methods"), program.test_methods or GAP),
            (_("Baseline"), baseline.source),
        ]
    )
    rows = [
        [
            value.target.grade,
            value.target.size,
            value.name,
            design_figure(value.old, value.kind, si),
        ]
        for value in values.published_values(baseline)
        if value.target.grade in {target.grade for target in program.targets}
    ]
    if rows:
        header = [_("Grade"), _("Stated for"), _("Property"), _("Value")]
        yield Grid(header, rows, "lllr", _("Published values of the monitored grades"))


def _new_values(history: History, entry: Entry, si: bool) -> Iterator[Block]:
    found, derivation = history.round_of(entry), entry.derivation
    if not derivation or not derivation.is_computed:
        return
    if entry.kind == Move.DERIVE and derivation.state == Derivation.State.WITHDRAWN:
        return
    yield Heading(_("Old and new design values"), clause="D1990 16.1.2")
    said = _("From derivation %(id)d, “%(name)s”, whose own report gives every step.")
    said %= {"id": derivation.pk, "name": derivation}
    if entry.kind != Move.DERIVE:
        said += f" {entry.on}: {MOVES[Move(entry.kind)].done}."
    yield Paragraph(said)
    if changes := changes_since(derivation):
        yield Paragraph(" ".join([OUTDATED % found, *changes]), "bad")
    rows = [
        [value.target.grade, value.target.size, value.name]
        + [design_figure(side, value.kind, si) for side in (value.old, value.new)]
        + [signed_percent(value.change)]
        for value in values.side_by_side(found.baseline, derivation)
    ]
    header = [_("Grade"), _("Stated for"), _("Property"), _("Old"), _("New"), _("Change")]
    yield Grid(header, rows, "lll")


def _record(history: History) -> Iterator[Block]:
    yield Heading(_("The record of decisions"))
    rows = []
    for item in timeline.items(history):
        entry = item.entry
        if entry.note or entry.kind not in (Move.PLAN_ROUND, Event.ADD_DATA, Move.CLOSE_ROUND):
            said = [item.in_full]
            if entry.kind in _DATED and entry.recorded_at.date() != entry.on:
                said.append(_("Entered on %s") % entry.recorded_at.date())
            clause = entry.clause.removeprefix("D1990 ")
            rows.append([entry.on, "\n".join(said), entry.by or "InGrade", clause])
    yield Grid([_("Date"), _("What, and its evidence"), _("By"), _("Clause")], rows, "lwll")


def _methods(history: History) -> Iterator[Block]:
    sides = _("two-sided") if history.program.two_sided else _("one-sided, for a downward shift")
    yield Heading(_("Methods of analysis"), clause="D1990 14.2.3")
    yield Paragraph(
        _(
            "Each sample and its baseline are adjusted by D1990 section 8, with the check of the "
            "grade quality index where failure codes allow it. The Wilcoxon rank-sum test decides, "
            "at 0.05, %s. It is exact under 50 pieces a side without ties, and otherwise normal "
            "with tie and continuity corrections. Step 2 is a new sample, not pooled with step 1. "
            "A reassessment tests each cell two-sided at 0.05."
        )
        % sides
    )
    yield Paragraph(
        _(
            "The shift (Hodges-Lehmann), the margin, the implied design value, the mill-aware and "
            "one-sample tests and the trend are InGrade's own methods, not the standard's. None of "
            "them decides a periodic round. Confirmation tests compare the rounded design value "
            "that each cell gives with the published one."
        ),
        "note",
    )
