"""The cycle of control: in control, suspect, retest, out of control, requalification."""

from dataclasses import dataclass, field, replace

from ingrade.standards.msr import events
from ingrade.standards.msr.acceptance import Result
from ingrade.standards.msr.chart import SCALE, Signal, Sums, Track
from ingrade.standards.msr.plan import Mode, Plan, Response
from ingrade.standards.msr.state import Episode, State, Status

_DAY = 86_400_000_000


def qualification_modes(state: State, plan: Plan) -> tuple[Mode, ...]:
    """The tests in which a line must qualify."""
    signalled = state.episode and Mode.TENSION in state.episode.modes
    in_tension = plan.tension_daily or signalled or state.failed_in_tension
    return (Mode.BENDING, Mode.TENSION) if in_tension else (Mode.BENDING,)


def unwitnessed(state: State, plan: Plan) -> list[int]:
    """The passed qualification samples that still need the agency's witness."""
    if state.status != Status.UNQUALIFIED and not plan.requalification_witness:
        return []
    return [key for _, key in state.qualified if key not in state.witnessed]


@dataclass
class Cycle:
    plan: Plan
    state: State
    ended: list[Episode] = field(default_factory=list)

    def apply(self, event: events.Event) -> None:
        match event:
            case events.PlanChange():
                self.plan = event.plan
                self._qualify(event.at)
            case events.Opening() if self.state.status == Status.UNQUALIFIED:
                values = (event.cusum * SCALE, event.low_run, event.bending_run, event.tension_run)
                sums = Sums(*(Track(value, event.at) for value in values))
                self.state = State(status=Status.IN_CONTROL, since=event.at, sums=sums)
            case events.CorrectiveAction() if self.state.status == Status.OUT_OF_CONTROL:
                self.state = replace(self.state, corrected=True)
            case events.Witness() if self.may_qualify:
                self.state = replace(self.state, witnessed=(*self.state.witnessed, event.sample))
                self._qualify(event.at)
            case events.MachineEvent() if self._response(event.signal) == Response.HOLD:
                self.signal(event.at, event.at, None, event.signal, 1, event.since)

    def signal(
        self, first_at: int, last_at: int, sample: int | None, signals: int, count: int, since: int
    ) -> None:
        """`count` signals arrive. They open an episode or join the open one."""
        # A qualification that has yet to take effect says nothing of the line as it is now.
        self.state = replace(self.state, qualified=())
        if self.state.status == Status.UNQUALIFIED:
            return
        since = max(since, self.state.since or since)  # history holds nothing
        if self.state.episode is None:
            self._open(first_at, sample, since)
        episode = self._episode
        modes = set(episode.modes)
        if signals & Signal.TENSION:
            modes.add(Mode.TENSION)
        if signals & ~Signal.TENSION:
            modes.add(Mode.BENDING)
        self._update(
            signals=episode.signals | int(signals),
            signal_count=episode.signal_count + count,
            last_signal_at=last_at,
            hold_from=min(episode.hold_from, since),
            modes=tuple(sorted(modes)),
        )

    def retest(self, at: int, sample: int, mode: Mode, result: Result) -> None:
        status = self.state.status
        if result == Result.PASSED and status == Status.UNQUALIFIED:
            self._restart(at, mode)  # history is charted as the paper form had it
        elif result == Result.PASSED and status == Status.SUSPECT and mode in self._episode.modes:
            self._restart(at, mode)
            due = tuple(other for other in self._episode.modes if other != mode)
            self._update(modes=due, passed_by=(*self._episode.passed_by, sample))
            if not due:
                self._end(at)
        elif result == Result.FAILED and status != Status.UNQUALIFIED:
            # A failure counts even when no retest was due: correcting the sample that called
            # for it doesn't make these pieces any stronger.
            if self.state.episode is None:
                self._open(at, sample, self._clear_at(mode))
            elif mode not in self._episode.modes:
                self._update(hold_from=min(self._episode.hold_from, self._clear_at(mode)))
            self._update(modes=tuple(sorted({*self._episode.modes, mode})), last_signal_at=at)
            self._fail(at)

    def qualification(self, at: int, sample: int, mode: Mode, result: Result) -> None:
        if self.may_qualify and mode == Mode.TENSION and result == Result.FAILED:
            self.state = replace(self.state, failed_in_tension=True)  # even if none was asked for
        is_early = self.state.status == Status.OUT_OF_CONTROL and not self.state.corrected
        if not self.may_qualify or is_early or result == Result.SHORT:
            return
        if result == Result.PASSED:
            self._restart(at, mode)
        others = tuple(entry for entry in self.state.qualified if entry[0] != mode)
        passed = ((mode, sample),) if result == Result.PASSED else ()
        self.state = replace(self.state, qualified=others + passed)
        self._qualify(at)

    @property
    def may_qualify(self) -> bool:
        return self.state.status in (Status.UNQUALIFIED, Status.OUT_OF_CONTROL)

    def is_undue(self, mode: Mode) -> bool:
        """Whether the line is running, and owes no retest in this mode."""
        episode = self.state.episode
        return not self.may_qualify and (episode is None or mode not in episode.modes)

    @property
    def _episode(self) -> Episode:
        assert self.state.episode is not None
        return self.state.episode

    def _clear_at(self, mode: Mode) -> int:
        """When production was last in the clear by every check of this mode."""
        sums = self.state.sums
        tracks = (sums.tension,) if mode == Mode.TENSION else (sums.cusum, sums.low, sums.bending)
        return min(track.clear_at for track in tracks)

    def _response(self, signal: Signal) -> Response:
        plan = self.plan
        return plan.on_setting_change if signal == Signal.SETTING else plan.on_failed_calibration

    def _update(self, **changes: object) -> None:
        self.state = replace(self.state, episode=replace(self._episode, **changes))  # type: ignore[arg-type]

    def _open(self, at: int, sample: int | None, since: int) -> None:
        window = self.plan.escalate_days * _DAY
        starts = (*(start for start in self.state.recent_starts if at - start <= window), at)
        episode = Episode(
            started_at=at,
            hold_from=since,
            first_sample=sample,
            signals=0,
            signal_count=0,
            last_signal_at=at,
            modes=(),
        )
        self.state = replace(
            self.state, status=Status.SUSPECT, episode=episode, recent_starts=starts
        )
        if self.plan.escalate_episodes and len(starts) >= self.plan.escalate_episodes:
            self._update(escalated=True)
            self._fail(at)

    def _fail(self, at: int) -> None:
        if self._episode.failed_at is None:
            self._update(failed_at=at, passed_by=())
        self.state = replace(self.state, status=Status.OUT_OF_CONTROL, qualified=())

    def _restart(self, at: int, mode: Mode) -> None:
        sums, clear = self.state.sums, Track(0, at)
        if mode == Mode.TENSION:
            self.state = replace(self.state, sums=replace(sums, tension=clear))
        else:
            self.state = replace(self.state, sums=Sums(clear, clear, clear, sums.tension))

    def _qualify(self, at: int) -> None:
        state = self.state
        passed = dict(state.qualified)
        if (
            not self.may_qualify
            or any(mode not in passed for mode in qualification_modes(state, self.plan))
            or unwitnessed(state, self.plan)
        ):
            return
        if state.episode:
            self._update(passed_by=tuple(passed.values()))
            self._end(at)
        since = at if state.since is None else state.since
        self.state = State(status=Status.IN_CONTROL, since=since, sums=Sums.restarted(at))

    def _end(self, at: int) -> None:
        self.ended.append(replace(self._episode, ended_at=at))
        self.state = replace(self.state, status=Status.IN_CONTROL, episode=None)
