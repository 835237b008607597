from ingrade.standards import charts, msr
from tests.validation import Row

TITLE = "Machine grading and control charts"
NIST_VALUES = (49.6, 47.6, 49.9, 51.3, 47.8, 51.2, 52.6, 52.4, 53.6, 52.1)
SHIFTS = (0, 0.5, 1, 2)


def rows():
    handbook, grade = "Wood Handbook ch. 6", msr.find_grade("2400f-2.0E")
    plan = msr.default_plan(grade)
    ours = [plan.min_e / 1e6, float(plan.proof_stress(msr.Mode.BENDING)) / 1000]
    yield Row(handbook, "2400f-2.0E: minimum E in 10⁶ psi, 2.1 Fb in ksi", "1.64 5.04", ours)
    yield Row(
        "Wood Handbook Table 6-4",
        "Fc by the formula, at an Fb of 1350, 1950 and 2850",
        "1600 1800 2150",
        [msr.axial_values(fb).steps[1].output for fb in (1350, 1950, 2850)],
        differs="The formula is for new grades. A named grade takes the table's value.",
        within=15,
    )
    for start, printed in ((0, "168 26.6 8.38 3.34"), (2, "149 20.1 5.29 2.01")):
        yield Row(
            "Lucas and Crosier (1982), as quoted by R's spc",
            f"Two-sided CUSUM run lengths, k 0.5, h 4, head start {start}; shifts 0, 0.5, 1, 2",
            printed,
            [charts.cusum_run_length(0.5, 4, s, head_start=start, two_sided=True) for s in SHIFTS],
        )
    yield Row(
        "Lucas and Saccucci (1990), as quoted by R's spc",
        "EWMA run lengths, weight 0.5, 3.071 sigma; the same shifts",
        "500 88.8 17.5 3.63",
        [charts.ewma_run_length(0.5, 3.071, shift) for shift in SHIFTS],
    )
    data, kind = charts.Subgroups.of(NIST_VALUES), charts.Kind.INDIVIDUALS
    values, steps = charts.control_chart(
        charts.Design(kind), charts.freeze(kind, data), data
    ).panels
    nist = "NIST e-Handbook 6.3.2.2, at second hand"
    centers = [values.center[0], steps.center[1]]
    yield Row(nist, "Individuals: center, mean moving range", "50.81 1.8778", centers)
    yield Row(
        nist,
        "Its limits",
        "45.8159 55.8041",
        [values.lower[0], values.upper[0]],
        differs="NIST rounds d2 to 1.128; InGrade calculates it.",
        within=0.002,
    )
