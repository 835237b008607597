"""Where a checked line of machine-graded lumber stands in its cycle."""

from collections.abc import Sequence

from django.urls import reverse
from django.utils.translation import gettext as _

from ingrade.standards import msr
from ingrade.standards.msr.cycle import qualification_modes, unwitnessed
from ingrade.ui.figures import plant_time
from qc import permissions
from qc.models import Episode, Hold, Line
from qc.models.samples import MODES
from qc.standing import NextStep, Standing, entry_url
from qc.wording import causes_sentence, lots_text


def standing(line: Line, episodes: Sequence[Episode]) -> Standing:
    if not episodes and line.status != msr.Status.UNQUALIFIED:
        return Standing(
            9, "good", _("In control"), _("Carry on, and test the next routine sample.")
        )
    plan = line.plan_version().plan
    open_episode = next((episode for episode in episodes if episode.is_open), None)
    if open_episode and line.status == msr.Status.OUT_OF_CONTROL:
        return _out_of_control(line, plan, open_episode)
    if open_episode:
        return _suspect(line, plan, open_episode)
    if episodes:
        return _under_review(line, plan, episodes[0])
    return _unqualified(line, plan)


def _in(mode: str) -> str:
    return str(dict(MODES)[mode]).lower()


def _retests(line: Line, modes: Sequence[str]) -> list[NextStep]:
    return [
        NextStep(
            _("Enter the %(mode)s retest") % {"mode": _in(mode)},
            entry_url(line, msr.Purpose.RETEST, mode),
            permissions.ENTER_TESTS,
        )
        for mode in modes
    ]


def _held(line: Line, episode: Episode) -> str:
    text = _("production since %(since)s") % {"since": plant_time(episode.hold_from, line.plant)}
    if episode.hold_until:
        text += " " + _("and up to %(until)s") % {
            "until": plant_time(episode.hold_until, line.plant)
        }
    numbers = [hold.lot.number for hold in vars(episode)["held"]]
    return f"{text} ({lots_text(numbers)})" if numbers else text


def _suspect(line: Line, plan: msr.Plan, episode: Episode) -> Standing:
    due = line.state.episode
    modes = due.modes if due else ()
    text = _("%(cause)s Hold %(held)s and test %(pieces)d more pieces in %(modes)s.") % {
        "cause": causes_sentence(episode.signals),
        "held": _held(line, episode),
        "pieces": plan.retest_size,
        "modes": _(" and in ").join(map(_in, modes)),
    }
    return Standing(2, "warn", _("Suspect"), text, _retests(line, modes))


def _out_of_control(line: Line, plan: msr.Plan, episode: Episode) -> Standing:
    cause = _("Signals keep coming back.") if episode.escalated else _("The retest failed.")
    text = _("%(cause)s Stop grading, and regrade %(held)s.")
    text %= {"cause": cause, "held": _held(line, episode)}
    todo, steps = _to_qualify(line, plan)
    if not line.state.corrected:
        todo = _("Next: record the cause and the correction.")
        url = reverse("qc:corrective_action", args=[line.code])
        steps = [NextStep(_("Record the corrective action"), url, permissions.ENTER_TESTS)]
    return Standing(0, "bad", _("Out of control"), f"{text} {todo}", steps)


def _unqualified(line: Line, plan: msr.Plan) -> Standing:
    todo, steps = _to_qualify(line, plan)
    if not line.state.qualified:
        url = reverse("qc:open_line", args=[line.code])
        steps.append(NextStep(_("Open from a certificate"), url, permissions.SET_UP_LINE))
    text = _("Nothing may ship until the line qualifies.")
    return Standing(4, "idle", _("Not qualified"), f"{text} {todo}", steps)


def _to_qualify(line: Line, plan: msr.Plan) -> tuple[str, list[NextStep]]:
    state = line.state
    modes = [mode for mode in qualification_modes(state, plan) if mode not in dict(state.qualified)]
    steps = [
        NextStep(
            _("Enter the %(mode)s qualification") % {"mode": _in(mode)},
            entry_url(line, msr.Purpose.QUALIFICATION, mode),
            permissions.ENTER_TESTS,
        )
        for mode in modes
    ]
    if unwitnessed(state, plan):
        url = reverse("qc:witness", args=[line.code])
        steps.append(NextStep(_("Record the witness"), url, permissions.SPEAK_FOR_AGENCY))
    if not modes:
        return _("The qualification sample passed. Next: the agency records its witness."), steps
    values = {"n": plan.qualification_sizes[0][0], "modes": _(" and in ").join(map(_in, modes))}
    return _("Next: test %(n)d pieces in %(modes)s to qualify.") % values, steps


def _under_review(line: Line, plan: msr.Plan, episode: Episode) -> Standing:
    text = _("The results as they now stand show no signal, but a change to them lifts no hold.")
    if episode.calls_for_regrade:
        text = _("The results were changed after the test that ended the hold.")
        todo = _(
            "Regrade production from %(since)s to %(ended)s. "
            "Keep holding later production until a second person lifts the hold."
        )
    elif episode.hold == Hold.REGRADE:
        todo = _("Unless a second person lifts it, regrade %(held)s.")
    elif episode.cause_gone:
        todo = _(
            "Keep holding %(held)s until a second person lifts it, "
            "or a retest of %(n)d pieces passes."
        )
    else:
        todo = _("Keep holding %(held)s until a second person lifts it.")
    text += " " + todo % {
        "held": _held(line, episode),
        "n": plan.retest_size,
        "since": plant_time(episode.hold_from, line.plant),
        "ended": plant_time(episode.ended_at, line.plant),
    }
    url = reverse("qc:lift_hold", args=[episode.pk])
    steps = [NextStep(_("Review the hold"), url, permissions.LIFT_HOLD)]
    if episode.cause_gone and episode.hold == Hold.HELD:
        steps += _retests(line, episode.modes)
    return Standing(3, "warn", _("Hold awaits review"), text, steps)
