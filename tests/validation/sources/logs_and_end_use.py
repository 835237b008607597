from ingrade.standards import d245, d3957, end_use
from tests.validation import Row

TITLE = "Log grades, clear wood and end use"
WHITE_PINE = d245.ClearWood(3632, 1718, 522, 218, 994_000)
HANDBOOK = "Wood Handbook ch. 6"


def figures(grade, part, names):
    return [getattr(grade.design_values[name], part) for name in names.split()]


def rows():
    yield from wall_log()
    yield from beam()
    yield from handbook()


def wall_log():
    grade = d3957.grade_wall_log(d3957.Profile.rectangular(5, 6), WHITE_PINE, ratio=0.61)
    top, side = grade.limits[d3957.Face.TOP], grade.limits[d3957.Face.LEFT]
    yield Row(
        "D3957 5.1.1",
        "Knots on the 5 and 6 in. faces, under vertical and then lateral loads",
        "2.125 2.5 2.125 2.5",
        [top.vertical, side.vertical, top.lateral, side.lateral],
    )
    ours = [grade.slope, grade.compression_ratio]
    yield Row("D3957 5.1, Table 1", "Run of the slope of grain; ratio for Fc", "10 0.62", ours)
    table, names = "D3957 Table 1", "fb_lateral fb ft fv fc fc_perp"
    what = "Fb lateral, Fb vertical, Ft, Fv, Fc, Fc-perp, unrounded"
    yield Row(table, what, "953 934 580 64 617 218", figures(grade, "unrounded", names))
    yield Row(
        table, "Their design values", "950 925 575 65 625 220", figures(grade, "value", names)
    )
    yield stiffness(table, grade)
    grooves = [d3957.Kerf(d3957.Face.TOP, 0.75, 1)] * 2
    left = 100 * d3957.allowed_displacement(0.5, grooves, 6, 12)
    yield Row("D3957 3.2.4.2", "Knot displacement beside two grooves, %", "46", [left])


def stiffness(table, grade):
    e = grade.design_values["e"]
    ours = [e.unrounded / 1e6, e.value / 1e6]
    return Row(table, "E in 10⁶ psi, unrounded and as a design value", "1.06 1.1", ours)


def beam():
    grade = d3957.grade_beam(8, WHITE_PINE, knot=2.67)
    ours = [grade.flat, grade.knot_ratio, grade.slope]
    yield Row("D3957 5.2", "Depth of the flat, knot ratio, run of the slope", "1.2 0.73 14", ours)
    table, names = "D3957 Table 2", "fb ft fv fc_perp"
    what = "Fb, Ft, Fv, Fc-perp, unrounded"
    yield Row(table, what, "1111 611 95 218", figures(grade, "unrounded", names))
    yield Row(table, "Their design values", "1100 600 95 220", figures(grade, "value", names))
    yield stiffness(table, grade)
    fc = grade.design_values["fc"]
    yield Row(
        table,
        "Fc, unrounded and as a design value",
        "726 725",
        [fc.unrounded, fc.value],
        differs="Table 2 leaves out the 0.90 of formula X1.2. InGrade follows X1.2, being lower.",
        within=75,
    )
    fc = d3957.grade_beam(8, WHITE_PINE, knot=2.67, fc_as_table_2=True).design_values["fc"]
    yield Row(table, "The same, with `--fc-as-table-2`", "726 725", [fc.unrounded, fc.value])


def handbook():
    found = d245.design_values(d245.ClearWood(bending=7000, e=1_800_000), 0.40, 2)
    ours = [found["fb"].steps[0].output, found["e"].steps[0].output / 1e6]
    yield Row(HANDBOOK, "At a ratio of 40 %: bending strength, E in 10⁶ psi", "2800 1.44", ours)
    loads = [
        end_use.Load(size, end_use.parse_duration(lasting))
        for size, lasting in ((100, "1 year"), (20, "50 years"))
    ]
    year, life = ([c.total, 1 / c.factor, c.equivalent] for c in end_use.load_cases(loads))
    table = "Wood Handbook Table 6-8"
    yield Row(table, "One year: load, adjustment, ten-year load", "120 0.93 112", year)
    yield Row(table, "Fifty years: load, ten-year load", "20 21", life[::2])
    yield Row(
        table,
        "Its adjustment",
        "1.04",
        [life[1]],
        differs="The Handbook reads it from a graph. InGrade's own choice of curve stands in.",
        within=0.011,
    )
    lumber = end_use.Published(end_use.Kind.VISUAL, {"fb": 1000, "e": 1_500_000})
    now, then = (
        [v.factors["incising"] for v in end_use.adjust(lumber, service).values.values()]
        for service in (end_use.Service(incising=end_use.Incising(r)) for r in ("us", "us-1999"))
    )
    yield Row(
        HANDBOOK,
        "US incising factors on strength and E",
        "0.85 0.95",
        now,
        differs="The factor on strength has since become 0.80, which is the default.",
        within=0.051,
    )
    yield Row(HANDBOOK, "The same, with `--incised us-1999`", "0.85 0.95", then)
