"""How a program stands, and what may be done next. Pages and the API say the same."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from ingrade.jobs.health import Progress, progress_of, progress_of_each
from ingrade.standards.d1990.lifecycle import RULES, Move, State
from monitoring import trends
from monitoring.history import VERDICTS, Due, History, shifted_cells, today
from monitoring.models import Event, Program, Round
from monitoring.wording import DUES, OUTDATED, STATES, VERDICT_LABELS

_TONES = ("good", "idle", "warn", "bad")


@dataclass(frozen=True)
class Notice:
    tone: str
    text: StrOrPromise
    url: str = ""


@dataclass(frozen=True)
class Standing:
    history: History
    tone: str
    label: StrOrPromise
    next: StrOrPromise
    progress: Progress
    notices: list[Notice]

    @property
    def program(self) -> Program:
        return self.history.program

    @property
    def urgency(self) -> int:
        return max(_TONES.index(tone) for tone in (self.tone, *(n.tone for n in self.notices)))


def allowed(history: History) -> list[Move | Event]:
    """What a person may do now. The check makes the other moves."""
    moves = [move for move in RULES[history.state] if move not in (*VERDICTS, Move.REOPEN_ROUND)]
    kinds: list[Move | Event] = [
        move for move in moves if move != Move.ACT_ON_CORRECTION or history.overturned
    ]
    if history.awaiting_results:
        return [*kinds, Event.APPROVE_RESULTS, Event.RETURN_RESULTS]
    return [*kinds, Event.SUBMIT_RESULTS] if history.unapproved or history.owes_answer else kinds


def progress(history: History, jobs: Progress | None = None) -> Progress:
    if not history.is_pending:
        return Progress.DONE
    found = jobs or progress_of(history.program)
    return Progress.PENDING if found == Progress.DONE else found


def standings_of(programs: Iterable[Program]) -> list[Standing]:
    """In a fixed number of queries."""
    histories = History.of_each(programs)
    jobs = progress_of_each([history.program for history in histories])
    return list(map(_standing, histories, jobs))


def standing_of(program: Program) -> Standing:
    return _standing(History(program))


def _standing(history: History, jobs: Progress | None = None) -> Standing:
    program, checks = history.program, progress(history, jobs)
    tone, label, step = STATES[history.state]
    notices = [due_notice(due) for due in history.dues if due.deadline.warning(today()) is not None]
    if checks == Progress.DONE:
        changed = _("%s: corrected data now give another verdict than the one decided.")
        for found in filter(history.has_changed, history.decided):
            is_open = found in history.overturned or found == history.last_round
            notices.append(
                Notice("bad" if is_open else "idle", changed % found, found.get_absolute_url())
            )
        for entry in history.outdated:
            found = history.round_of(entry)
            tone_of = "bad" if found == history.last_round else "idle"
            notices.append(Notice(tone_of, OUTDATED % found, found.get_absolute_url()))
        if history.state != State.RETIRED:
            url = reverse("monitoring:trend", args=[program.pk])
            notices += [Notice("warn", line.sentence, url) for line in trends.warnings(history)]
    else:
        notices.insert(0, waiting_notice(checks))
    if not history.review and history.state != State.RETIRED:
        unknown = _("No review date is watched until the authority's last approval is recorded.")
        notices.append(Notice("idle", unknown))
    if tone == "good" and (checks != Progress.DONE or any(n.tone != "idle" for n in notices)):
        tone = "idle"
    return Standing(history, tone, label, step, checks, notices)


def waiting_notice(checks: Progress) -> Notice:
    if checks == Progress.FAILED:
        return Notice("bad", _("The check failed, and will be tried again. It has no result yet."))
    if checks == Progress.STALE:
        return Notice("warn", _("The check is overdue: no worker has taken it. The data are safe."))
    return Notice("idle", _("The data are being checked."))


def due_notice(due: Due) -> Notice:
    months, words = due.deadline.warning(today()), {"what": DUES[due.what], "day": due.deadline.due}
    if months == 0:
        return Notice("bad", _("Overdue since %(day)s: %(what)s.") % words)
    return Notice("idle" if months is None else "warn", _("Due by %(day)s: %(what)s.") % words)


def shortfall_of(history: History, found: Round) -> str:
    if not (closed := history.shortfall(found)):
        return ""
    said = _("Closed short of its plan, so a shift is harder to find: %(short)s. Reason: %(why)s")
    return said % {"short": "; ".join(closed.details["short"]), "why": closed.note}


def round_badge(history: History, found: Round) -> Notice:
    verdict, result = history.verdicts.get(found.pk), found.result
    labels = VERDICT_LABELS[found.purpose]
    if verdict:
        is_shift = verdict.kind == Move.FIND_SHIFT
        if not result.is_current:
            return Notice("idle", _("Decided; being checked again"))
        if history.has_changed(found):
            return Notice("bad", _("%s; changed by a correction") % labels[is_shift])
        return Notice("bad" if is_shift else "good", labels[is_shift])
    if found != history.last_round:
        return Notice("idle", _("Cancelled"))
    if not result.is_current or not history.open_round:
        return Notice("idle", _("Being checked"))
    if not result.summary:
        return Notice("bad", _("Can't be compared")) if result.error else Notice("idle", _("Open"))
    is_shift = bool(shifted_cells(result.summary))
    return Notice("warn" if is_shift else "idle", _("Provisional: %s") % labels[is_shift].lower())
