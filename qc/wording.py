"""The words for what the checks found."""

from collections.abc import Sequence
from typing import NamedTuple

from django.utils.text import capfirst
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ingrade.standards import msr
from qc.models import Result

_CAUSES = {
    msr.Signal.MEAN_E: _("mean E is drifting low"),
    msr.Signal.MIN_E: _("too many pieces are under the minimum E"),
    msr.Signal.BENDING: _("too many pieces broke in bending"),
    msr.Signal.TENSION: _("too many pieces broke in tension"),
    msr.Signal.CALIBRATION: _("the grader failed a calibration"),
    msr.Signal.SETTING: _("the grader's setting changed"),
}
_BRIEF = {
    "mean_e": _("mean E"),
    "min_e": _("minimum E"),
    "strength": _("strength"),
}


class Badge(NamedTuple):
    tone: str
    text: StrOrPromise


_TESTS = {
    msr.Result.PASSED: Badge("good", _("Passed")),
    msr.Result.FAILED: Badge("bad", _("Failed")),
    msr.Result.SHORT: Badge("warn", _("Too few pieces")),
}


def causes_text(signals: int) -> str:
    causes = [str(_CAUSES[signal]) for signal in msr.Signal(signals)]
    return "; ".join(causes) or str(_("a retest failed"))


def causes_sentence(signals: int) -> str:
    return f"{capfirst(causes_text(signals))}."


def lots_text(numbers: Sequence[str]) -> str:
    """`numbers` are in order of production."""
    if len(numbers) > 4:
        values = {"n": len(numbers), "first": numbers[0], "last": numbers[-1]}
        return gettext("the %(n)d lots from %(first)s to %(last)s") % values
    return ngettext("lot %s", "lots %s", len(numbers)) % ", ".join(numbers)


def badge_of(result: Result, plan: msr.Plan) -> Badge:
    """One sample's own verdict."""
    if result.result and not result.signals:
        return _TESTS[msr.Result(result.result)]
    if result.signals:
        names = ", ".join(str(_BRIEF[name]) for name in msr.signal_names(result.signals))
        if result.line_status == msr.Status.UNQUALIFIED:
            return Badge("idle", _("Signal before the line opened: %(names)s") % {"names": names})
        return Badge("bad", _("Signal: %(names)s") % {"names": names})
    if not result.is_full(plan):
        return Badge("warn", _("Short sample") if result.proofed else _("No proof load"))
    is_clear = result.line_status == msr.Status.IN_CONTROL
    return Badge("good" if is_clear else "idle", _("No signal"))
