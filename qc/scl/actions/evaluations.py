"""Drafting and signing a formal evaluation."""

from collections.abc import Mapping
from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from derivation.scl.actions.products import lock
from derivation.scl.actions.values import reduce_values
from derivation.scl.models import CertifiedValues
from ingrade.accounts.actors import Actor
from ingrade.alerts.findings import report
from ingrade.audit import chain
from ingrade.errors import Refused
from ingrade.facts import files
from ingrade.standards import InputError
from ingrade.standards.d5456 import Property
from ingrade.standards.d5456.control.program import DESIGN_VALUES
from ingrade.text import clean_text
from qc.actions.revisions import locked, require_checked
from qc.models import Line
from qc.permissions import DRAFT_EVALUATION, SPEAK_FOR_AGENCY
from qc.scl import notices
from qc.scl.evaluation.findings import findings_of
from qc.scl.evaluation.period import period_of, read_data, withdrawn_failures
from qc.scl.evaluation.report import evaluation_pdf
from qc.scl.evaluation.running import basis_of, queue_evaluation
from qc.scl.evaluation.wording import changes_text
from qc.scl.models import Evaluation, Signature
from qc.scl.program import plan_of, product_of
from qc.scl.records import Records


def draft_evaluation(
    actor: Actor, line: Line, chosen: Mapping[Property, float] | None = None, reason: str = ""
) -> Evaluation:
    """Of the period up to now. `chosen` has the values that the producer would reduce anyway."""
    actor.require(DRAFT_EVALUATION, line)
    line = Line.objects.select_related("plant", "scl_product").get(pk=line.pk)
    require_checked(line)
    chosen, values = chosen or {}, product_of(line).versions.latest("version")
    for name, psi in chosen.items():
        published = values.values[name].value if name in DESIGN_VALUES.values() else 0
        if not published / 4 <= psi < published:
            message = _("Give less than the published value, and at least a quarter of it.")
            raise InputError(message, field=name.value)
    reason = clean_text(reason, "reason", 4000, required=bool(chosen))
    period, ends = period_of(line), timezone.now()
    data = read_data(line, period, ends)
    version = line.plan_version()
    findings = findings_of(values.values, plan_of(version), data, chosen)
    findings["basis"] = {  # with the samples and the values, all that it takes to recompute it
        "plan": version.number,
        "rejected": sorted(data.rejected),
        "failed_otherwise": sorted(data.failed_otherwise),
    }
    tests = ((row["tester"], date.fromisoformat(row["day"])) for row in data.rows)
    findings["record_faults"] = Records(line).faults(tests)
    if lots := withdrawn_failures(line, period.starts):
        text = _("Lots whose failure was voided or corrected away, and counts in no result: %s.")
        findings["record_faults"].append(text % ", ".join(lots))
    with locked(line) as line:
        evaluation = line.evaluations.create(
            number=line.evaluations.count() + 1,
            values=values,
            starts=period.starts,
            ends=ends,
            due_on=period.due_on,
            by=actor.user,
            chosen={name.value: psi for name, psi in chosen.items()},
            reason=reason,
            data=data.rows,
            data_digest=data.digest,
            findings=findings,
            is_conclusive=findings["is_conclusive"],
        )
        details = {"chosen": evaluation.chosen, "reason": reason, "data_digest": data.digest}
        details["findings_digest"] = chain.sha256(chain.canonical(findings))
        chain.record(actor, "evaluation.drafted", evaluation, line, **details)
    return evaluation


def data_changed(evaluation: Evaluation) -> bool:
    line = evaluation.line
    period = period_of(line, before=evaluation.number)
    return read_data(line, period, evaluation.ends).digest != evaluation.data_digest


def why_not_sign(evaluation: Evaluation) -> str:
    line = evaluation.line
    if evaluation.is_signed:
        return _("This evaluation is already signed.")
    if line.evaluations.filter(number__gt=evaluation.number).exists():
        return _("A later draft replaces this one.")
    if product_of(line).versions.latest("version") != evaluation.values:
        return _("The design values changed after this draft. Draft it again.")
    if data_changed(evaluation):
        return _("The period's data or exclusions changed after this draft. Draft it again.")
    return ""


def sign_evaluation(actor: Actor, evaluation: Evaluation, note: str = "") -> Signature:
    """Freeze it with its PDF, and issue the reduction that it found, if any."""
    line, findings = evaluation.line, evaluation.findings
    actor.require(SPEAK_FOR_AGENCY, line)
    note = clean_text(note, "note", 4000)
    if findings["needs_reason"] and not note:
        message = _("The weak pieces put a value in doubt. Say why the agency affirms it.")
        raise InputError(message, field="note")
    basis = basis_of(line)
    if refusal := why_not_sign(line.evaluations.get(pk=evaluation.pk)):
        raise Refused(refusal)
    signature = Signature(evaluation_id=evaluation.pk, by=actor.person(), note=note)
    signature.file_digest = files.keep(evaluation_pdf(evaluation, signature))
    with transaction.atomic():
        lock(product_of(line))  # before the line, as when values are issued
        with locked(line) as line:
            if basis_of(line) != basis or line.evaluations.count() != evaluation.number:
                raise Refused(_("The line's records changed just now. Read it and sign again."))
            queue_evaluation(line)
            if findings["reduction"]:
                signature.issued = _reduce(actor, evaluation)
            signature.save()
            details = {"note": note, "file_digest": signature.file_digest}
            chain.record(actor, "evaluation.signed", evaluation, line, **details)
    return signature


def _reduce(actor: Actor, evaluation: Evaluation) -> CertifiedValues:
    line, changes = evaluation.line, changes_text(evaluation.findings)
    new = {Property(v["property"]): v for v in evaluation.findings["reduction"]["values"]}
    issued = reduce_values(
        actor,
        product_of(line),
        values={name: value["published"] for name, value in new.items()},
        m={name: value["m"] for name, value in new.items() if value["m"]},
        reason=f"{changes} {evaluation.reason}"[:4000],
        reference=f"{line.code}: {evaluation}",
        evaluated_on=line.plant.day_of(evaluation.ends) if evaluation.is_conclusive else None,
    )
    url = evaluation.get_absolute_url()
    report([notices.values_reduced(line, evaluation.number, changes, url)])
    return issued
