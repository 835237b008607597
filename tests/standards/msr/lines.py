"""Short ways to write a line's history, and Hypothesis strategies for whole ones."""

from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from ingrade.standards import msr
from ingrade.standards.msr import Mode, Piece, Purpose, Sample

HOUR = 3_600_000_000
PLAN = msr.default_plan(msr.find_grade("1650f-1.5E"))
GOOD, LOW, BROKEN = Piece(1_600_000, False), Piece(1_200_000, False), Piece(1_600_000, True)


def pieces(*values):
    return [Piece(value, False) for value in values]


def routine(*tested, mode=Mode.BENDING, size=5):
    """These pieces, and good ones to make up the number."""
    return Sample(0, 0, [*tested, *[GOOD] * (size - len(tested))], Purpose.ROUTINE, mode)


def retest(*tested, mode=Mode.BENDING, size=30):
    return routine(*tested, mode=mode, size=size)._replace(purpose=Purpose.RETEST)


def qualification(*tested, mode=Mode.BENDING, size=53):
    return routine(*tested, mode=mode, size=size)._replace(purpose=Purpose.QUALIFICATION)


def play(*steps, plan=PLAN, opened=True):
    """Step n happens at time n, and a sample's key is n too."""
    steps = list(enumerate(steps, 1))
    samples = [step._replace(key=n, at=n) for n, step in steps if isinstance(step, Sample)]
    events = [replace(step, at=n) for n, step in steps if not isinstance(step, Sample)]
    return msr.replay(msr.Samples.of(samples), plan, [msr.Opening(0)] * opened + events)


def statuses(played):
    return [msr.STATUSES[status].value for status in played.points.status]


def signals(played):
    return [msr.signal_names(int(flags)) for flags in played.points.signals]


# Values on and beside each limit of the plans below.
_E = st.sampled_from([None, 1_229_999, 1_230_000, 1_264_000, 1_357_000, 1_450_000, 1_500_000])
_STRESS = st.sampled_from([None, None, 900, 2141, 2142, 2163, 2164, 3464, 3465, 3499, 3500])
ANY_PIECE = st.builds(
    Piece, _E | st.integers(900_000, 2_200_000), st.sampled_from([False, True, None]), _STRESS
)

# Small retests and qualifications, so that a short history goes round the whole cycle.
PLANS = st.builds(
    lambda **changes: replace(
        PLAN, retest_size=4, qualification_sizes=((4, 0), (6, 1)), escalate_days=2, **changes
    ),
    sample_size=st.sampled_from([2, 3, 5]),
    cusum_limit=st.sampled_from([93_000, 186_000]),
    low_in_sample=st.integers(1, 2),
    breaks_in_sample=st.integers(1, 2),
    low_run=st.integers(2, 3),
    break_run=st.integers(2, 3),
    retest_low=st.integers(0, 1),
    retest_breaks=st.integers(0, 1),
    tension_daily=st.booleans(),
    requalification_witness=st.booleans(),
    escalate_episodes=st.sampled_from([None, None, 2, 3]),
    on_setting_change=st.sampled_from(msr.Response),
    on_failed_calibration=st.sampled_from(msr.Response),
)


@st.composite
def histories(draw):
    """A plan, samples and events. Many share an instant, and some come when they aren't due."""
    plans = draw(st.lists(PLANS, min_size=2, max_size=2))
    odd = [*draw(st.lists(ANY_PIECE, min_size=4, max_size=4)), LOW, BROKEN, Piece(1_264_000, False)]
    random = draw(st.randoms(use_true_random=True))
    samples, events, at = [], [], HOUR
    for key in range(80):
        at += random.choice([0, 1, 1, 8]) * HOUR
        kind = random.choices("stqcpmo", [10, 5, 5, 2, 1, 1, 0.5])[0]
        if kind in "stq":
            share = random.choice([0, 0, 0.2, 0.7])
            count = random.choice([0, 1, 4, 5, 5, 5, 6, 7])
            tested = [random.choice(odd) if random.random() < share else GOOD for _ in range(count)]
            mode = random.choice([Mode.BENDING, Mode.BENDING, Mode.TENSION])
            samples.append(Sample(key, at, tested, list(Purpose)["stq".index(kind)], mode))
            if kind == "q" and random.random() < 0.8:
                events.append(msr.Witness(at + random.choice([0, 2]) * HOUR, key))
        elif kind == "m":
            signal = random.choice([msr.Signal.CALIBRATION, msr.Signal.SETTING])
            events.append(msr.MachineEvent(at, signal, at - random.randrange(2) * HOUR))
        elif kind == "p":
            events.append(msr.PlanChange(at, random.choice(plans)))
        elif kind == "o":
            events.append(msr.Opening(at, *(random.randrange(n) for n in (90_000, 3, 3, 3))))
        else:
            events.append(msr.CorrectiveAction(at))
    return plans[0], samples, events


def simulated(moe, broke=False, purpose=Purpose.ROUTINE):
    """Bending samples from a matrix of E with one row a sample."""
    count, size = moe.shape
    places = np.arange(count)
    return msr.Samples(
        key=places,
        at=places + 1,
        purpose=np.full(count, list(Purpose).index(purpose)),
        tension=np.zeros(count, bool),
        starts=np.arange(count + 1) * size,
        moe=moe.round().astype(np.int64).ravel(),
        broke=np.broadcast_to(broke, moe.shape).astype(np.int64).ravel(),
        stress=np.full(moe.size, -1),
    )
