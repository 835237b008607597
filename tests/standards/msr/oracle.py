"""The rules once more, a piece and a sample at a time, in fractions. It shares no code."""

from copy import deepcopy
from fractions import Fraction

DAY = 86_400_000_000
COUNTS = ("min_e", "bending", "tension")


def proof_result(piece, mode, plan):
    """`broke`, `carried`, or None for a piece that wasn't proved either way."""
    design = plan.ft if mode == "tension" else plan.fb
    proof = design * Fraction(plan.tension_factor if mode == "tension" else plan.bending_factor)
    if piece.broke is None:
        return None
    if piece.broke:
        well_over = piece.stress is not None and piece.stress > proof * Fraction("1.01")
        return "carried" if well_over else "broke"
    return "carried" if piece.stress is None or piece.stress + 1 > proof else None


def stiffnesses(sample):
    return [piece.moe for piece in sample.pieces if piece.moe is not None]


def verdict(sample, plan, as_retest=False):
    values = stiffnesses(sample)
    results = [proof_result(piece, sample.mode, plan) for piece in sample.pieces]
    complete = 0
    for piece, result in zip(sample.pieces, results, strict=True):
        has_all = piece.moe is not None or sample.mode == "tension"
        complete += result == "broke" or (result == "carried" and has_all)
    is_retest = sample.purpose == "retest" or as_retest
    if is_retest:
        size, mean = plan.retest_size, plan.retest_mean
        times = max(1, Fraction(complete, size)) if as_retest else 1
        most_low, most_broken = plan.retest_low * times, plan.retest_breaks * times
    else:
        size, most_low = plan.qualification_sizes[0]
        for pieces, most in plan.qualification_sizes:
            if complete >= pieces:
                most_low = most
        mean, most_broken = plan.qualification_mean, most_low
    if sum(e < plan.min_e for e in values) > most_low or results.count("broke") > most_broken:
        return "FAILED"
    if complete < size:
        at_best = values + [plan.e * Fraction("1.2")] * (size - len(values))
        is_open = is_retest and sample.mode == "bending" and len(values) < size
        return "FAILED" if is_open and sum(at_best) < mean * size else "SHORT"
    if sample.mode == "bending" and (not values or Fraction(sum(values), len(values)) < mean):
        return "FAILED"
    return "PASSED"


class Line:
    def __init__(self, plan):
        self.plan, self.status = plan, "unqualified"
        self.value = dict.fromkeys(("mean_e", *COUNTS), 0)
        self.zeros = {check: [] for check in self.value}  # every time that it stood at zero
        self.rows, self.episodes, self.starts = [], [], []
        self.passes, self.seen, self.corrected, self.due = {}, set(), False, set()
        self.flunked = set()

    def run(self, samples, events):
        def place(item):
            kind = type(item).__name__
            return item.at, {"PlanChange": 0, "Opening": 0, "Sample": 1}.get(kind, 2)

        for item in sorted([*samples, *events], key=place):
            getattr(self, type(item).__name__.lower())(item)
        return self

    def sample(self, sample):
        result, signals = "NONE", set()
        if sample.purpose == "routine":
            signals = self.routine(sample)
        else:
            result, as_retest = verdict(sample, self.plan), verdict(sample, self.plan, True)
            running = self.status in ("in_control", "suspect")
            awaited = self.status == "suspect" and sample.mode in self.due
            if running and result != "PASSED" and as_retest == "FAILED":
                result = "FAILED"
                self.retest(sample, result)
            elif running and result != "PASSED" and as_retest == "SHORT" and not awaited:
                kept = deepcopy((self.value, self.zeros))
                signals = self.routine(sample)
                self.value, self.zeros = kept
            elif sample.purpose == "retest" or not running:
                getattr(self, sample.purpose)(sample, result)
        self.rows.append((self.value["mean_e"], signals, result, self.status))

    def routine(self, sample):
        plan, values, signals = self.plan, stiffnesses(sample), set()
        if len(values) >= plan.sample_size:
            mean = Fraction(sum(values), len(values))
            self.note("mean_e", max(0, self.value["mean_e"] + plan.cusum_reference - mean), sample)
        if values and self.value["mean_e"] >= plan.cusum_limit:
            signals.add("mean_e")
        results = [proof_result(piece, sample.mode, plan) for piece in sample.pieces]
        low, broken = sum(e < plan.min_e for e in values), results.count("broke")
        for check, was_run, failures, at_once, running in (
            ("min_e", values, low, plan.low_in_sample, plan.low_run),
            (
                str(sample.mode),
                [r for r in results if r],
                broken,
                plan.breaks_in_sample,
                plan.break_run,
            ),
        ):
            if was_run:
                self.value[check] = self.value[check] + 1 if failures else 0
                if len(was_run) >= plan.sample_size:
                    self.note(check, self.value[check], sample)
                if failures >= at_once or self.value[check] >= running:
                    signals.add(check)
        if signals:
            self.signal(sample.at, signals, self.last_clear(signals), sample.key)
        return signals

    def note(self, check, value, item):
        self.value[check] = value
        if value == 0:
            self.zeros[check].append(item.at)

    def last_clear(self, checks):
        return min(max(self.zeros[check], default=0) for check in checks)

    def signal(self, at, signals, since, key):
        self.passes = {}
        if self.status == "unqualified":
            return
        episode = self.episode(at, since, key)
        episode["signals"] |= signals
        episode["signal_count"] += 1
        episode["hold_from"] = min(episode["hold_from"], since)
        self.due |= {"tension" if signal == "tension" else "bending" for signal in signals}

    def episode(self, at, since, key):
        if self.status == "in_control":
            self.status, self.due = "suspect", set()
            self.episodes.append(
                {"started_at": at, "hold_from": since, "first_sample": key, "signals": set()}
                | {"signal_count": 0, "failed_at": None, "ended_at": None, "escalated": False}
            )
            self.starts = [t for t in self.starts if at - t <= self.plan.escalate_days * DAY] + [at]
            if self.plan.escalate_episodes and len(self.starts) >= self.plan.escalate_episodes:
                self.status = "out_of_control"
                self.episodes[-1] |= {"escalated": True, "failed_at": at}
        return self.episodes[-1]

    def retest(self, sample, result):
        checks = ["tension"] if sample.mode == "tension" else ["mean_e", "min_e", "bending"]
        awaited = self.status == "suspect" and sample.mode in self.due
        if result == "PASSED" and (awaited or self.status == "unqualified"):
            for check in checks:
                self.note(check, 0, sample)
            self.due.discard(sample.mode)
            if awaited and not self.due:
                self.status, self.episodes[-1]["ended_at"] = "in_control", sample.at
        if result == "FAILED" and self.status != "unqualified":
            episode = self.episode(sample.at, self.last_clear(checks), sample.key)
            if sample.mode not in self.due:
                episode["hold_from"] = min(episode["hold_from"], self.last_clear(checks))
            episode["failed_at"] = episode["failed_at"] or sample.at
            self.status, self.passes = "out_of_control", {}
            self.due.add(sample.mode)

    def qualification(self, sample, result):
        if result == "FAILED":
            self.flunked.add(sample.mode)
        if result != "SHORT" and (self.corrected or self.status == "unqualified"):
            self.passes.pop(sample.mode, None)
            if result == "PASSED":
                self.passes[sample.mode] = sample.key
                for check in self.value:
                    if (check == "tension") == (sample.mode == "tension"):
                        self.note(check, 0, sample)
            self.try_to_qualify(sample)

    def try_to_qualify(self, item):
        again = self.status == "out_of_control"
        needs = {"bending"} | (self.due if again else set()) | self.flunked
        if self.plan.tension_daily:
            needs.add("tension")
        if not needs <= set(self.passes) or (again and not self.corrected):
            return
        excused = again and not self.plan.requalification_witness
        if excused or set(self.passes.values()) <= self.seen:
            if again:
                self.episodes[-1]["ended_at"] = item.at
            self.start(item)

    def start(self, item):
        self.status, self.starts = "in_control", []
        self.flunked = set()
        self.passes, self.seen, self.corrected = {}, set(), False
        for check in self.value:
            self.note(check, 0, item)

    def opening(self, event):
        if self.status == "unqualified":
            self.start(event)
            sums = (event.cusum, event.low_run, event.bending_run, event.tension_run)
            self.value = dict(zip(self.value, sums, strict=True))

    def planchange(self, event):
        self.plan = event.plan
        self.try_to_qualify(event)

    def correctiveaction(self, event):
        self.corrected = self.status == "out_of_control"
        self.try_to_qualify(event)

    def witness(self, event):
        if self.status in ("unqualified", "out_of_control"):
            self.seen.add(event.sample)
            self.try_to_qualify(event)

    def machineevent(self, event):
        name = event.signal.name.lower()
        plan = self.plan
        if (plan.on_setting_change if name == "setting" else plan.on_failed_calibration) == "hold":
            self.signal(event.at, {name}, event.since, None)
