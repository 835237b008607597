import csv

import numpy as np
import pytest

from tests.derivation.commands import by_hand
from tests.standards.d1990.simulated import cell, matrix, ramp, size_factor


@pytest.fixture
def table(file):
    def write(rows, name="tests.csv"):
        return file(
            ",".join(rows[0]), *(",".join(map(str, row.values())) for row in rows), name=name
        )

    return write


def test_real_pieces_against_a_calculation_by_hand(ingrade, reference):
    path = reference / "lumber-2x4" / "bending-bundle-1.csv"
    with path.open() as source:
        rows = list(csv.DictReader(source))
    mor, moe, mc, width = (
        np.array([float(row[name]) for row in rows]) for name in ("mor", "moe", "moisture", "width")
    )
    mor += (mor - 2415) / (40 - mc) * (mc - 15)
    mor *= (width * 97.194 / (93.969 + 0.215 * mc) / 7.25) ** 0.29 * (73.5 / 144) ** 0.14
    moe *= (1 + 17.28 * (width / 73.5) ** 2) / (1 + 17.28 / 289) * 1.5015 / (1.857 - 0.0237 * mc)
    found = ingrade("derive", path, "--grade", "No. 2", "--span", 73.5, "--json").json
    assert list(found["characteristic"]) == list(found["design_values"]) == ["No.2"]
    own = found["characteristic"]["No.2"]
    assert (own["mor"], own["moe"]) == pytest.approx((np.sort(mor)[1], moe.mean()))
    assert list(found["by_size"]["No.2"]) == ["2x4"]
    assert any("GQI check is not run" in warning for warning in found["warnings"])


@pytest.mark.parametrize("sizes", [("2x4", "2x8", "2x10"), ("2x4",)])
def test_a_matrix_against_a_second_calculation(ingrade, table, sizes):
    rows = [row for row in matrix(1) if row["size"] in sizes]
    for row in rows[:40]:  # knots too small for Select Structural, so that the GQI scales them
        row["failure_code"] = "17-04"
    found = ingrade("derive", table(rows), "--json").json
    for grade, own in by_hand.characteristic_values(rows).items():
        assert found["characteristic"][grade] == pytest.approx(own, rel=1e-12)
        stated = found["stated_at"][grade]
        assert found["design_values"][grade] == by_hand.design_values(own, **stated)
        narrow = by_hand.design_values(own, "2x4", 120 if grade == "Stud" else 144)
        assert found["by_size"][grade]["2x4"] == narrow
        assert found["flatwise_fb"][grade]["2x4"] == narrow["fb"]
    partial = len(sizes) == 1
    assert found["only_sizes"].get("No.3", {}).get("mor") == (["2x4"] if partial else None)
    assert any("Only the values in `by_size`" in text for text in found["warnings"]) == partial


def test_units_change_nothing(ingrade, table):
    rows = matrix(1, n=28)
    mpa = 4.4482216152605 / 25.4**2
    to_si = {
        "mor": ("MPa", mpa),
        "moe": ("GPa", mpa / 1000),
        "width": ("mm", 25.4),
        "span": ("m", 0.0254),
    }
    metric = [
        {name: row[name] for name in ("grade", "size", "moisture", "failure_code")}
        | {
            f"{name} ({unit})": f"{row[name] * factor:.12f}"
            for name, (unit, factor) in to_si.items()
        }
        | {"temperature (°C)": f"{(row['temperature'] - 32) / 1.8:.12f}"}
        for row in rows
    ]
    first, second = (ingrade("derive", table(each), "--json").json for each in (rows, metric))
    assert len(first["design_values"]) == 8
    assert (first["design_values"], first["by_size"]) == (
        second["design_values"],
        second["by_size"],
    )
    for grade, own in first["characteristic"].items():
        assert second["characteristic"][grade] == pytest.approx(own, rel=1e-9)


def test_what_is_absent_is_null_or_skipped_with_a_warning(ingrade, table):
    ran = ingrade("derive", table(cell(size="2x4", mor=ramp(3990))), "--json")
    assert ran.json["characteristic"]["No.2"]["mor"] == pytest.approx(4000 * size_factor("2x4"))
    assert ran.json["design_values"]["No.2"] == {"fb": 1100, "ft": 500, "fc": 1150, "e": None}
    for step in ("no moisture", "no temperature", "GQI", "no span", "no width"):
        assert step in ran.err
        assert any(step in warning for warning in ran.json["warnings"])


def test_readable_tables_and_steps(ingrade, table):
    path = table(cell(size="2x4", mor=ramp(3990)))
    lines = [" ".join(line.split()) for line in ingrade("derive", path, "--steps").out.splitlines()]
    assert "No.2 2x12 240 1,100 500 1,150 - 2x4 only" in lines
    assert "No.2 2x4 144 1,700 750 1,350 - 1,700 1,955 1,445 750 1,080 -" in lines
    assert "Rounded (D1990 12.8): 1700 psi" in lines
    stored = ingrade("derive", path, "--steps", "--json").json["derivation"]
    assert stored["pieces"]["mor_size"][1] == pytest.approx(4000 * size_factor("2x4"))


def test_options_reach_the_calculation(ingrade, table):
    options = "--loading center-point --meter four-pin --meter-coefficients 1 0 --gqi-method gtr-2 "
    options += "--temperature-model handbook --moisture-model compound --normalize --no1-as-no2"
    found = ingrade("derive", table(matrix()[:40]), *options.split(), "--steps", "--json").json
    assert found["derivation"]["options"] == {
        "adjustments": {
            "loading": "center-point",
            "meter": {"four_pin": True, "coefficients": [1, 0]},
            "temperature_model": "handbook",
            "moisture_model": "compound",
        },
        "gqi_method": "gtr-2",
        "normalize": True,
        "no1_as_no2": True,
        "existing_group": None,
    }


def test_a_stronger_species_joins_a_group_without_changing_it(ingrade, table, file):
    group = ingrade("derive", table(cell(mor=ramp(3000), moe=1.2e6)), "--json")
    newcomer = table(cell(mor=ramp(5000), moe=1.6e6))
    found = ingrade(
        "derive", newcomer, "--add-to-group", file(group.out, name="g.json"), "--json"
    ).json
    assert all(found[key] == group.json[key] for key in ("characteristic", "by_size", "median_moe"))
    assert "isn't the output" in ingrade("derive", newcomer, "--add-to-group", newcomer).err


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (["size,mor", "2x4,4000"], ["no grade", "--grade"]),
        (["grade,mor", "SS,4000"], ["neither a size nor a width"]),
        (["grade,size", "SS,2x4"], ["No piece has a MOR"]),
        (["piece,grade,size,mor", "A,Prime,2x4,4000"], ["piece A (row 2)", "'Prime'"]),
        (["grade,size,uts", "SS,2x4,4000"], ["SS 2x4 UTS", "row 2", "gauge length"]),
        (["grade,size,mor", "SS,2x4,4000"], ["SS 2x4 MOR", "27 more"]),
    ],
)
def test_bad_input(ingrade, file, lines, words):
    ran = ingrade("derive", file(*lines))
    assert (ran.code, ran.out) == (2, "")
    assert all(word in ran.err for word in ["tests.csv", *words]), ran.err


def test_the_slip_in_the_real_workbook_is_pointed_out_and_kept(ingrade, reference):
    path = reference / "lumber-2x4" / "summary_all08122013.xlsx"
    options = (
        "--column mor=MOR:ksi --column thickness=Depth --column piece=Spec.Name --where Group=R100"
    )
    ran = ingrade("derive", path, *options.split(), "--grade", "No.2", "--steps", "--json")
    found = ran.json["derivation"]
    assert [(s["piece"].split()[0], s["value"]) for s in found["screening"]["suspects"]] == [
        ("627", 1.999)
    ]
    assert [(of["name"], of["summary"]["n"]) for of in found["cells"]] == [("No.2 2x4 MOR", 174)]
    assert "the thickness is far from that of a 2x4" in ran.err
