"""An evaluation's findings in words and tables, the same on a page and in the PDF."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from ingrade.standards.d5456 import Property, Verdict
from ingrade.standards.d5456.control import Measure
from ingrade.standards.d5456.control.period import NARROW_MARGIN
from ingrade.ui import figures
from ingrade.ui.templatetags.ui import percent
from qc.scl import wording

Value = Mapping[str, Any]
TONES = {Verdict.AFFIRMED: "good", Verdict.REDUCE: "bad", Verdict.NOT_ENOUGH_DATA: "idle"}


def symbol(value: Value) -> str:
    return Property(value["property"]).symbol


def stress(value: Value, psi: float | None, si: bool) -> str:
    return wording.figure(psi, Measure(value["measure"]), si)


def warning_text(value: Value) -> str:
    texts = {
        "short": _("The period's tests so far don't support %(name)s. It would be reduced."),
        "exclusions": _("%(name)s is supported only with the rejected lots and retests left out."),
        "tail": _(
            "More than 5 %% of the pieces are too weak for %(name)s, despite the fitted curve."
        ),
        "spread": _("The COV behind %(name)s is up by 1.5 points or more, so m would be lowered."),
        "widening": _("The COV behind %(name)s is rising. A lower m would then take its margin."),
        "doubtful": _("The tests put %(name)s at risk, though they can't yet settle it."),
        "narrow": _("The margin of %(name)s has narrowed to under %(margin)s."),
    }
    return texts[value["warning"]] % {"name": symbol(value), "margin": percent(NARROW_MARGIN, 0)}


def changes_text(findings: Value, si: bool = False) -> str:
    told = []
    for old, new in zip(findings["values"], findings["reduction"]["values"], strict=True):
        if new["published"] != old["published"]:
            before, after = (stress(each, each["published"], si) for each in (old, new))
            text = _("%(name)s goes from %(old)s to %(new)s.")
            told.append(text % {"name": symbol(old), "old": before, "new": after})
        if new["m"] != old["m"]:
            text = _("The m of %(name)s goes from %(old).3g to %(new).3g.")
            told.append(text % {"name": symbol(old), "old": old["m"], "new": new["m"]})
        if new["control_level"] > old["control_level"]:  # nobody expects this of a reduction
            before, after = (stress(each, each["control_level"], si) for each in (old, new))
            text = _("The lower m raises its control level from %(old)s to %(new)s.")
            told.append(text % {"old": before, "new": after})
    return " ".join(told)


def conclusion(findings: Value, si: bool = False) -> dict[str, str]:
    """A tone, a title and a text."""
    final = (findings["reduction"] or findings)["values"]
    told = [changes_text(findings, si)] if findings["reduction"] else []
    if short := [symbol(v) for v in final if v["verdict"] == Verdict.NOT_ENOUGH_DATA]:
        told.append(_("There is not enough data to affirm %s.") % ", ".join(short))
    doubts = [warning_text(value) for value in final if value["warning"] == "doubtful"]
    told += doubts
    if trimmed := [symbol(v) for v in final if v["warning"] == "exclusions"]:
        told.append(_("With nothing left out, the data don't affirm %s.") % ", ".join(trimmed))
    tails = [warning_text(value) for value in final if value["warning"] == "tail"]
    if trimmed or tails:
        told += [*tails, _("The agency must give a reason.")]
    tone, title = "good", _("Affirmed")
    if findings["reduction"]:
        is_forced = any(value["verdict"] == Verdict.REDUCE for value in findings["values"])
        tone, title = ("bad", _("Must be reduced")) if is_forced else ("warn", _("To be reduced"))
        if is_forced:
            told.append(_("Values with no daily test stay as certified: review them too."))
    elif short:
        tone, title = "warn" if doubts else "idle", _("Not enough data")
    elif trimmed:
        tone, title = "warn", _("Affirmed only with the exclusions")
    elif tails:
        tone, title = "warn", _("Affirmed only by the fitted curve")
    text = " ".join(told) or _("The tests support Fb, E and Ft at their published sizes.")
    return {"tone": tone, "title": title, "text": text}


def sentences(value: Value) -> str:
    """The verdict. The weak pieces may all be among the exclusions, so that result can follow."""
    kept, whole = value["kept"]["sentence"], value["whole"]["sentence"]
    if value["warning"] == "tail" and value["excluded"]:
        return f"{kept} {_('With nothing left out')}: {whole}"
    return str(kept)


def _verdict(value: Value, analysis: Value, si: bool) -> str:
    if analysis["reduce_to"]:
        return _("Must be reduced to %s") % stress(value, analysis["reduce_to"], si)
    return Verdict(analysis["verdict"]).label


def _supported(value: Value, analysis: Value, si: bool) -> str:
    """Rounded down, so that it never reads as a value that the tests just miss."""
    psi, step = analysis["design_stress"], 1000 if value["measure"] == Measure.MOE else 1
    return stress(value, psi and round(psi, 6) // step * step, si)


def table(values: Sequence[Value], si: bool = False) -> list[tuple[str, list[str]]]:
    """Rows of a label and a cell for each design value."""
    columns = [_column(value, si) for value in values]
    return [(label, [column[label] for column in columns]) for label in columns[0]]


def _column(value: Value, si: bool) -> dict[str, str]:
    kept, whole = value["kept"], value["whole"]
    m = kept["recomputed_m"]
    return {
        _("Published value"): stress(value, value["published"], si),
        _("At a depth or length of"): figures.figure(value["size"], "length", si),
        _("Verdict"): _verdict(value, kept, si),
        _("The tests support"): _supported(value, kept, si),
        _("Margin"): percent(kept["margin"]),
        _("Pieces"): f"{kept['n']:,}",
        _("Characteristic value"): stress(value, kept["characteristic"], si),
        _("Taken from"): kept["distribution"] if kept["characteristic"] else figures.GAP,
        _("COV"): percent(kept["cov"], 2),
        _("COV basis"): percent(value["cov_basis"], 2),
        _("m in force"): f"{value['m']:.3g}" if value["m"] else figures.GAP,
        _("m, recomputed"): f"{m:.3g}" if m else figures.GAP,
        _("Control level"): stress(value, value["control_level"], si),
        _("Pieces left out"): f"{value['excluded']:,}",
        _("Reject rate"): percent(value["reject_rate"]),
        _("With nothing left out"): _verdict(value, whole, si),
        _("Those tests support"): _supported(value, whole, si),
    }


def exclusions(data: Sequence[Value], findings: Value) -> list[dict[str, Any]]:
    """Every sample that is left out, with its reason."""
    restored = set(findings["reduction"]["restored"]) if findings["reduction"] else set()
    reasons = {
        "void": _("Voided"),
        "retest": _("Re-examination"),
        "regraded": _("Downgraded"),
        "rejected": _("Rejected"),
    }
    listed = []
    for row in data:
        if row["left_out"]:
            why = ": ".join(filter(None, [reasons[row["left_out"]], row["why"]]))
            is_lot = row["left_out"] in ("regraded", "rejected")
            if is_lot and row["lot"].strip().casefold() in restored:
                why += " " + _("(back in under the new control level)")
            pieces = max(map(len, row["raw"].values()))
            listed.append({**row, "test": wording.name_of(row["test"]), "n": pieces, "why": why})
    return listed
