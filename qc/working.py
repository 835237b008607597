"""The steps behind one sample's result."""

from django.utils.translation import gettext as _

from ingrade.standards import Step, msr
from ingrade.standards.msr.acceptance import requirement
from qc.models import Result
from qc.wording import badge_of


def steps_of(result: Result) -> list[Step]:
    sample, plan = result.sample, result.version.plan
    mode = msr.Mode(sample.mode)
    source = _("Plan version %(number)d") % {"number": result.version.number}
    mean = None if result.mean is None else float(result.mean)
    steps = [
        Step(
            _("Mean E"),
            source,
            {_("Sum of E"): result.moe_sum, _("Pieces with an E"): result.measured},
            mean,
            "psi",
        ),
        Step(_("Low pieces"), source, {_("Low is under"): plan.min_e}, result.low),
        Step(
            _("Breaks"),
            source,
            {_("Proof stress"): float(plan.proof_stress(mode)), _("Proof-loaded"): result.proofed},
            result.broken if result.proofed else None,
        ),
    ]
    verdict = str(badge_of(result, plan).text)
    if sample.purpose != msr.Purpose.ROUTINE:
        need = requirement(plan, msr.Purpose(sample.purpose), mode, result.tested)
        limits = {
            _("Pieces tested"): result.tested,
            _("Pieces needed"): need.pieces,
            _("Least mean E"): need.mean,
            _("Most low"): need.most_low,
            _("Most broken"): need.most_broken,
        }
        note = _("None was due, and it would signal as a routine sample") if result.signals else ""
        return [*steps, Step(sample.get_purpose_display(), source, limits, verdict, "", note)]
    is_full = result.measured >= plan.sample_size
    cusum = Step(
        _("CUSUM"),
        source,
        {_("Reference"): plan.cusum_reference, _("Mean E"): mean},
        float(result.sum),
        "psi",
        _("S = max(0, S + reference − mean)") if is_full else _("Too few values; S is unchanged"),
    )
    rules: dict[str, int | str] = {
        _("Sum signals at"): plan.cusum_limit,
        _("Low pieces signal at"): plan.low_in_sample,
        _("Samples running with a low piece"): f"{result.low_run} / {plan.low_run}",
        _("Breaks signal at"): plan.breaks_in_sample,
        _("Samples running with a break"): f"{result.break_run} / {plan.break_run}",
    }
    return [*steps, cusum, Step(_("Verdict"), source, rules, verdict)]
