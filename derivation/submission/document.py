"""The submission report: what D1990 section 5 asks for, in inch-pound units."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from derivation.claims import headline, is_partial
from derivation.diagnostics import checks_of, passed_throughout
from derivation.display import records, value_tables
from derivation.models import Derivation
from derivation.outdated import changes_since
from derivation.submission import methods, results
from derivation.submission.workbook import excluded_header, excluded_rows
from ingrade.reports import Block, Facts, Grid, Heading, Paragraph, Report, SignOff, head_of
from ingrade.standards.steps import Outcome

State = Derivation.State


def submission(derivation: Derivation) -> Report:
    found, result = derivation.result.found, derivation.result
    stamps = {State.DRAFT: _("Draft"), State.WITHDRAWN: _("Withdrawn")}
    blocks = [
        *_summary(derivation),
        *_data(derivation),
        Heading(_("Statistical methods"), clause="5.1.1.2, 5.1.3"),
        methods.statistical_methods(),
        Heading(_("Adjustments to the test data"), clause="5.3.1, 8"),
        methods.adjustments(),
        Facts(records.option_facts(derivation)),
        *results.worked_adjustments(found),
        *results.cells(found),
        *results.characteristic_values(found),
        *results.design_values(derivation, headline(found)),
        *_checks(derivation),
        *_sign_off(derivation),
    ]
    return Report(
        title=_("Design values for %s") % derivation.species,
        subtitle=_("%s. Derived from in-grade tests by ASTM D1990-19.") % derivation.name,
        issuer=derivation.organisation,
        reference=_("Derivation %d") % derivation.pk,
        footer=f"InGrade {result.version} · SHA-256 {result.digest}",
        head=head_of(derivation.organisation),
        stamp=stamps.get(derivation.state, ""),
        contents=True,
        blocks=blocks,
    )


def _summary(derivation: Derivation) -> Iterator[Block]:
    found = derivation.result.found
    is_approved = derivation.state in (State.APPROVED, State.PUBLISHED)
    yield Paragraph(records.standing(derivation), "good" if is_approved else "warn")
    if changes := changes_since(derivation):
        yield Paragraph(" ".join([_("Since these values were derived:"), *changes]), "bad")
    yield Paragraph(methods.outline())
    yield value_tables.design_values(derivation, si=False)
    if is_partial(found):
        yield Paragraph(
            _("The matrix is partial: only the sizes tested are claimed (7.3)."), "warn"
        )
    counts = {
        "pieces": f"{sum(cell.n for cell in found.screening.cells):,}",
        "excluded": sum(len(source.exclusions) for source in derivation.sources.all()),
        **{outcome.value: len(checks_of(derivation, outcome)) for outcome in Outcome},
    }
    tally = _(
        "For dry service and normal duration of load. Pieces used: %(pieces)s; excluded: "
        "%(excluded)d. Checks failed: %(failed)d; overridden: %(overridden)d; not run: %(not_run)d."
    )
    skipped = [check.detail for check in checks_of(derivation, Outcome.NOT_RUN)]
    yield Paragraph(" ".join([tally % counts, *skipped]), "note")


def _data(derivation: Derivation) -> Iterator[Block]:
    yield Heading(_("Test data and sampling"), clause="5.1.2, 7")
    if derivation.note:
        yield Paragraph(derivation.note)
    yield Paragraph(
        _(
            "The unadjusted results are kept unchanged. The workbook that goes with this report "
            "has each piece's value after each adjustment, for review and for the independent "
            "archive that 5.1.2 requires."
        )
    )
    for source in derivation.sources.select_related("data_set__by"):
        yield Heading(source.data_set.name, 3)
        yield Facts(records.data_set_facts(source.data_set, si=False))
        yield from (Paragraph(note, "note") for note in source.data_set.notes)
    yield results.matrix(derivation.result.found)
    if excluded := list(excluded_rows(derivation)):
        yield Grid(excluded_header(), excluded, "wlwww", _("Excluded pieces"))


def _checks(derivation: Derivation) -> Iterator[Block]:
    checks = checks_of(derivation)
    yield Heading(_("Checks"), clause="7 – 12")
    rows = []
    for check in checks:
        detail = check.detail
        if accepted := check.override:
            detail += f"\n{records.signed(accepted.by, accepted.at)}: {accepted.reason}"
        if check.outcome != Outcome.PASSED:
            rows.append((f"{check.title}\n{check.clause}", check.label, detail))
    if rows:
        yield Grid([_("Check"), _("Outcome"), _("Finding")], rows, "llw")
    passed = "; ".join(f"{check.title} ({check.clause})" for check in passed_throughout(checks))
    yield Paragraph(_("Passed throughout: %s.") % passed, "note")


def _sign_off(derivation: Derivation) -> Iterator[Block]:
    approval = getattr(derivation, "approval", None)
    yield Heading(_("Approval"))
    yield Paragraph(records.standing(derivation))
    if approval and approval.reason:
        yield Paragraph(approval.reason)
    if hasattr(derivation, "publication") and (authority := derivation.publication.authority):
        yield Facts([(_("The authority's approval"), authority)])
    who, day = (approval.by, approval.at.date()) if approval else ("", "")
    prepared = (derivation.by, derivation.created_at.date())
    yield SignOff([(_("Prepared by"), *prepared), (_("Approved by"), who, day)])
