"""A grade's rules on one page, for the grader's clipboard."""

from django.utils.translation import gettext as _

from derivation.logs import wording
from derivation.logs.drawing import draw
from derivation.logs.models import LogGrade
from ingrade.audit.chain import sha256
from ingrade.reports import Block, Drawing, Facts, Grid, Paragraph, Report, SignOff, head_of


def rule_sheet(grade: LogGrade, si: bool) -> Report:
    rules, approval = grade.rules, getattr(grade, "approval", None)
    facts = [*wording.curve(grade.design, si), *wording.facts(rules, si)]
    if approval:
        facts.append((_("Effective from"), f"{approval.effective_on:%Y-%m-%d}"))
    tables = [wording.knots(rules, si, by_load=False), wording.values(rules.design_values, si)]
    blocks: list[Block] = [Paragraph(grade.caution, "bad")] if grade.caution else []
    blocks += [
        Drawing(draw(rules, si), 165 if grade.caution else 190),
        Facts(facts),
        *(Grid(table.header, table.rows) for table in tables if table),
        Paragraph(" ".join([*_notes(grade), *rules.warnings]), "note"),
        SignOff(
            [
                (_("Prepared by"), grade.by, f"{grade.at:%Y-%m-%d}"),
                (_("Approved by"), approval.by, f"{approval.at:%Y-%m-%d}")
                if approval
                else (_("Approved by"), "", ""),
            ]
        ),
    ]
    return Report(
        title=grade.name,
        subtitle=f"{grade.species} · {wording.section(rules, si)}",
        issuer=grade.organisation,
        reference=_("Log grade %d") % grade.pk,
        stamp="" if grade.state == LogGrade.State.IN_FORCE else grade.state.label,
        footer=f"ASTM D3957-03 · InGrade {grade.version} · SHA-256 {sha256(grade.result)[:16]}",
        head=head_of(grade.organisation),
        issued_at=grade.at,
        blocks=blocks,
    )


def _notes(grade: LogGrade) -> list[str]:
    if grade.kind == LogGrade.Kind.BEAM:
        own = _(
            "Measure a knot on the flat by its least diameter, and others as ASTM D25 does. D25's "
            "limits on decay, insects, straightness, holes, scars, checks, shakes and splits apply."
        )
    else:
        own = _(
            "Measure knots at the log's surface; the dotted diagonals divide it into faces. "
            "Checks, shakes and splits aren't limited. D245's other provisions apply as to lumber "
            "of the rectangle's size, which is found by InGrade's own method."
        )
    shared = _("Grade after all shaping. Values are for dry service and a ten-year load.")
    return [own, shared, _("Clear-wood values: %s") % grade.species.source]
