import json
import tempfile
from pathlib import Path

from tests.validation import Row, command
from tests.validation import gtr126_examples as examples

TITLE = "FPL-GTR-126: the examples of its seven programs, run through `ingrade fpl`"

# Figure 16. For each size: the cell's limits, and the size model before and after the check.
DATACHECK = {
    "9.3, SS": (
        "2988.0 2940.0",
        "4106.0 4171.8 4104.8",
        "3660.0 3436.4 3381.2",
        "4010.0 3054.7 3005.6",
    ),
    "9.3, No.2": (
        "1805.0 1682.0",
        "2349.0 2520.1 2348.4",
        "2273.0 2075.9 1934.4",
        "2240.0 1845.3 1719.5",
    ),
    "12.6, SS": (
        "2940.0 2877.0",
        "4112.8 4017.0 4104.8 4016.9",
        "3789.4 3709.0 3381.2 3308.8",
        "3979.5 3890.0 3005.6 2941.2",
    ),
    "12.6, No.2": (
        "1682.0 1682.0",
        "2367.8 2355.0 2348.4 2348.4",
        "2243.8 2237.0 1934.4 1934.4",
        "2252.2 2245.0 1719.5 1719.5",
    ),
}
# Figure 18: characteristic, unrounded and rounded. Figure 20: unrounded and rounded E.
GRADES = {
    "SS": ("2877.00 1294.65 2334.56", "1122.86 505.29 1160.50", "1100 500 1150", "1.50444 1.5"),
    "No.1": ("1937.58 871.91 2011.26", "756.21 340.30 999.79", "750 350 1000", "1.31856 1.3"),
    "No.2": ("1682.00 756.90 1806.47", "656.47 295.41 897.99", "650 300 900", "1.13268 1.1"),
    "No.3": ("971.82 437.32 1042.19", "379.29 170.68 518.07", "375 175 525", "1.01312 1.0"),
    "Stud": ("971.82 437.32 1042.19", "514.33 231.45 568.58", "525 225 575", "1.01312 1.0"),
    "Construction": (
        "1270.84 571.88 1930.73",
        "747.47 336.36 1117.07",
        "750 325 1100",
        "1.06346 1.1",
    ),
    "Standard": ("710.18 319.58 1598.03", "417.70 187.97 924.58", "425 200 925", "0.96907 1.0"),
    "Utility": ("336.40 151.38 1042.19", "197.86 89.04 602.99", "200 100 600", "0.90614 0.9"),
}


def run(program, text, *options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "example"
        path.write_text(text)
        return json.loads(command("fpl", program, path, *options, "--json"))


def rows():
    yield from file_programs()
    yield from nonpar()
    yield from datacheck()
    yield from design_values()


def file_programs():
    moe = "--property", "moe"
    for source, what, found, printed, key, unit in (
        (
            "E.2.2",
            "SRATIO",
            run("sratio", examples.SRATIO),
            examples.SRATIO_RES,
            "strength_ratio",
            1,
        ),
        (
            "E.3.2",
            "TEMPADJ",
            run("tempadj", examples.TEMPADJ, *moe),
            examples.TEMPADJ_RES,
            "adjusted",
            1e6,
        ),
        (
            "E.4.2",
            "MCADJ, compound interest",
            run("mcadj", examples.MCADJ, *moe, "--model", "compound"),
            examples.MCADJ_RES,
            "adjusted",
            1e6,
        ),
    ):
        ours = [piece[key] / unit for piece in found["pieces"] if piece[key] is not None]
        figures = [line.split()[-1] for line in printed.splitlines() if "." in line.split()[-1]]
        yield Row(source, what, " ".join(figures), ours)
    first = run("mcadj", examples.MCADJ, *moe)["pieces"][0]["adjusted"] / 1e6
    why = (
        "The report says that this example uses the D1990 model, but all ten results are those of "
        "compound interest at 2 % a point. InGrade's default is D1990 Annex A1."
    )
    yield Row("E.4.2", "MCADJ, D1990 model, first piece", "1.234", [first], why, within=0.016)


def nonpar():
    found = run("nonpar", examples.NONPAR)
    ranks = found["ranks"]
    limits = "tolerance_limit_95", "tolerance_limit_75"
    yield Row(
        "Figure 14",
        "NONPAR: n, estimate, its rank",
        "47 2.667 2.40",
        [found["n"], found["estimate"], ranks["estimate"]],
    )
    yield Row(
        "Figure 14", "Tolerance limits, 95 and 75 %", "2.458 2.458", [found[key] for key in limits]
    )
    why = (
        "NONPAR uses an unpublished approximation. InGrade's ranks are exact, and lead to the "
        "same order statistic."
    )
    yield Row(
        "Figure 14", "Their ranks", "0.80 1.80", [ranks[key] for key in limits], why, within=0.09
    )
    yield Row(
        "Figure 14",
        "95 % interval, its ranks",
        "2.458 3.662 -0.59 5.39",
        found["interval_95"] + ranks["interval_95"],
    )
    yield Row("Figure 14", "75 % interval", "2.458 3.237", found["interval_75"])
    why = "The report prints no formula for these ranks. InGrade's is inferred from this example."
    yield Row("Figure 14", "Its ranks", "0.64 4.16", ranks["interval_75"], why, within=0.01)
    ranks = json.loads(command("fpl", "nonpar", "--n", 381, "--json"))["ranks"]
    yield Row("E.5", "Rank at n = 381", "19.10", [ranks["estimate"]])


def datacheck():
    blocks = command("fpl", "datacheck", *examples.DATACHECK.split()).split("\n\n")
    for (name, printed), title, table in zip(
        DATACHECK.items(), blocks[::2], blocks[1::2], strict=True
    ):
        before, _, after, _ = title.split()[-4:]
        yield Row(
            "Figure 16",
            f"DATACHECK {name}: before, after",
            printed[0],
            [float(before), float(after)],
        )
        for line, figures in zip(table.splitlines()[1:], printed[1:], strict=True):
            size, *ours = line.split()
            yield Row(
                "Figure 16", f"{size}: limits, model before, after", figures, [*map(float, ours)]
            )


def design_values():
    found = json.loads(command("fpl", "allfromr", "--ss", 2877, "--no2", 1682, "--json"))
    for i, (key, what) in enumerate(
        [
            ("characteristic", "MOR, UTS, UCS"),
            ("unrounded", "unrounded"),
            ("design_values", "Fb, Ft, Fc"),
        ]
    ):
        for grade, printed in GRADES.items():
            yield Row(
                "Figure 18", f"ALLFROMR {grade}: {what}", printed[i], [*found[key][grade].values()]
            )
    found = json.loads(command("fpl", "edesign", "--ss", 1.469, "--no2", 1.106, "--json"))
    for grade, printed in GRADES.items():
        ours = [found[key][grade]["e"] / 1e6 for key in ("unrounded", "design_values")]
        yield Row("Figure 20", f"EDESIGN {grade}: unrounded, E", printed[3], ours)
