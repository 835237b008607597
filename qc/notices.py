"""The alerts that tell the agency of something other than a signal."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from django.utils.translation import gettext as _

from ingrade.accounts.models import User
from ingrade.alerts.findings import Finding
from ingrade.alerts.models import Area, Severity
from ingrade.standards import msr
from ingrade.ui.figures import plant_time
from qc.checks.history import Plans
from qc.models import Calibration, Check, Decision, Line, Lot, Machine, SettingChange, Shipment
from qc.models.samples import MODES
from qc.sampling import Period
from qc.wording import lots_text

KIND = "qc.notice"


def notice(
    key: str,
    about: Line | Machine,
    severity: Severity,
    title: str,
    summary: str,
    *,
    url: str = "",
    grounds: object = None,
    cause_gone: bool = False,
) -> Finding:
    return Finding(
        key=key,
        kind=KIND,
        owner=about,
        topic=about.topic,
        severity=severity,
        title=f"{about}: {title}",
        summary=summary,
        evidence={"url": url or about.get_absolute_url()},
        grounds=grounds,
        cause_gone=cause_gone,
        area=Area.SCL if isinstance(about, Line) and about.scl_product_id else Area.MSR,
    )


def _reach(machine: Machine, at: datetime, response: str) -> str:
    held: list[str] = []
    flagged: list[str] = []
    for line in machine.lines.all():
        holds = getattr(Plans(line).at(at).plan, response) == msr.Response.HOLD
        (held if holds else flagged).append(line.code)
    parts = [
        _("By their plans, these lines hold production: %s.") % ", ".join(held) if held else "",
        _("These lines are flagged: %s.") % ", ".join(flagged) if flagged else "",
    ]
    return " ".join(filter(None, parts))


def setting_changed(change: SettingChange) -> Finding:
    machine = change.machine
    values = {"change": change, "who": change.by, "at": plant_time(change.at, machine.plant)}
    text = _("%(change)s, at %(at)s, recorded by %(who)s.") % values
    summary = f"{text} {_reach(machine, change.at, 'on_setting_change')} {change.reason}"
    return notice(f"setting:{change.pk}", machine, Severity.NOTICE, _("a setting changed"), summary)


def calibration_failed(calibration: Calibration) -> Finding:
    machine, void = calibration.machine, getattr(calibration, "void", None)
    text = _("%(result)s at %(at)s, against a tolerance of %(tolerance)s %%.") % {
        "result": calibration,
        "at": plant_time(calibration.at, machine.plant),
        "tolerance": calibration.tolerance,
    }
    if void:
        outcome = _("%(who)s has voided it: %(why)s") % {"who": void.by, "why": void.reason}
    else:
        outcome = _reach(machine, calibration.at, "on_failed_calibration")
    key, title = f"calibration:{calibration.pk}", _("a calibration failed")
    return notice(key, machine, Severity.WARNING, title, f"{text} {outcome}", cause_gone=bool(void))


def calibration_overdue(machine: Machine, check: Check, due: datetime) -> Finding:
    values = {"check": check.label, "due": plant_time(due, machine.plant)}
    summary = _("%(check)s: due at %(due)s, and not done while the machine ran.") % values
    key = f"overdue:{machine.pk}:{check}:{due.timestamp():.0f}"
    found = notice(key, machine, Severity.NOTICE, _("a calibration is overdue"), summary)
    return replace(found, needs_agency=False)


def samples_missed(key: str, line: Line, missed: Sequence[Period]) -> Finding:
    summary = _(
        "The line ran with no full %(mode)s sample from %(starts)s to %(ends)s. Samples missed: "
        "%(n)d. Lots of that time may not ship until they are sampled."
    ) % {
        "mode": str(dict(MODES)[missed[0].mode]).lower(),
        "starts": plant_time(missed[0].starts, line.plant),
        "ends": plant_time(missed[-1].ends, line.plant),
        "n": len(missed),
    }
    return notice(
        key, line, Severity.WARNING, _("a sample was missed"), summary, grounds=len(missed)
    )


def missed_no_more(key: str, line: Line) -> Finding:
    summary = _("A sample for this time, or the run's end, has since been entered late.")
    return notice(key, line, Severity.NOTICE, _("a sample was missed"), summary, cause_gone=True)


def failed_qualifications(line: Line, after: datetime) -> list[tuple[Finding, datetime]]:
    """On a line that isn't qualifying, such a sample changes no state, so a person must look."""
    running = [msr.STATUSES.index(status) for status in (msr.Status.IN_CONTROL, msr.Status.SUSPECT)]
    failed = line.results.select_related("sample").filter(
        tested_at__gt=after,
        result=msr.Result.FAILED,
        status__in=running,
        signals=0,
        sample__purpose=msr.Purpose.QUALIFICATION,
    )
    text = _("Sample %(sample)s failed as a qualification, though none was due. It holds nothing.")
    return [
        (
            notice(
                f"qualification:{result.place}",
                line,
                Severity.WARNING,
                _("a qualification sample failed"),
                text % {"sample": result.sample},
                url=result.sample.get_absolute_url(),
            ),
            result.tested_at,
        )
        for result in failed
    ]


def held_lot_corrected(lot: Lot, who: User, why: str) -> Finding:
    summary = _("%(who)s changed the number or times of lot %(lot)s, which was not clear: %(why)s")
    summary %= {"who": who, "lot": lot, "why": why}
    key, title = f"lot:{lot.pk}:{lot.edition}", _("a held lot was corrected")
    return notice(key, lot.line, Severity.WARNING, title, summary, url=lot.get_absolute_url())


def line_opened(decision: Decision) -> Finding:
    line = decision.line
    summary = _("%(who)s opened the line from certificate %(reference)s, as of %(at)s.")
    summary %= {
        "who": decision.by,
        "reference": decision.text,
        "at": plant_time(decision.at, line.plant),
    }
    return notice(
        f"opening:{decision.pk}", line, Severity.NOTICE, _("opened from a certificate"), summary
    )


def shipped_in_doubt(key: str, line: Line, lots: Sequence[Lot], what: str) -> list[Finding]:
    """Nothing, if none of the lots has shipped."""
    numbers = [lot.number for lot in lots if lot.shipments.exists()]
    if not numbers:
        return []
    summary = _("%(what)s This concerns shipped lumber: %(lots)s.") % {
        "what": what,
        "lots": lots_text(numbers),
    }
    return [notice(key, line, Severity.WARNING, _("shipped lumber is in doubt"), summary)]


def shipped_uncleared(shipment: Shipment, why: str) -> Finding:
    lot = shipment.lot
    summary = _("Lot %(lot)s left the plant (%(reference)s) although it was not clear. %(why)s")
    summary %= {"lot": lot, "reference": shipment, "why": why}
    key, title = f"shipment:{shipment.pk}", _("a lot shipped without clearance")
    return notice(key, lot.line, Severity.CRITICAL, title, summary, url=lot.get_absolute_url())
