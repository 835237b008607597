"""An export imports again unchanged, and so does a template once it is filled in."""

import csv
import html
import re
from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal
from io import BytesIO

import pytest
from django.urls import reverse
from python_calamine import CalamineWorkbook

from derivation.actions.data_sets import store_data_set
from derivation.scl.specimen_files import read_specimens
from ingrade.standards.d5456 import Method, Purpose
from ingrade.standards.units import Reading
from ingrade.tables import ReadOptions
from qc.actions.samples import record_sample
from qc.entries import PieceEntry
from tests.cast import browser_of, run_jobs
from tests.derivation.studies import stored
from tests.imports.files import load
from tests.imports.pages import import_by_page, problems_on
from tests.qc.mill import PACIFIC, Mill, entry, shift
from tests.qc.quantities.pages import Pages
from tests.scl.plant import SclPlant, day
from tests.scl.products import prepared

both = pytest.mark.parametrize("ending", ["csv", "xlsx"])
AWKWARD = ["=1+1", "-", "NA", "#N/A", "'=x", 'a "b", c; é', "Total", "007", "@x", "12.0", '"']
LOTS = [re.sub("[,;]", "", text) for text in AWKWARD]


def exported(cast, address):
    answer = browser_of(cast.reader).get(address)
    assert answer.status_code == 200
    return answer.content


def facts(plant):
    fields = ("tested_at", "label", "purpose", "mode", "shift", "lots", "note", "tested_by")
    return [
        (
            [getattr(sample, name) for name in fields],
            [(p.label, p.readings, p.broke, p.note) for p in sample.pieces.all()],
        )
        for sample in plant.line.samples.current().in_order()
    ]


def piece(broke=False, label="", note="", **values):
    split = {name: text.split() for name, text in values.items()}
    return PieceEntry(
        {n: Reading(Decimal(v), u) for n, (v, u) in split.items()}, broke, label, note
    )


def comes_back(source, twin, ending):
    content = exported(source.cast, f"/exports/samples/{source.pk}.{ending}")
    assert load(source, content).new == 0
    load(twin, content)
    assert facts(twin) == facts(source)
    return content


def test_a_label_with_odd_spaces_is_no_new_sample(mill):
    mill.test(shift(0), label="A \xa01", check=False)
    assert load(mill, exported(mill.cast, f"/exports/samples/{mill.pk}.csv")).new == 0


@both
def test_machine_graded_samples(mill, ending, ingrade):
    def add(at, pieces, **more):
        record_sample(mill.cast.operator, mill.line, replace(entry(at, **more), pieces=pieces))

    for n, text in enumerate(AWKWARD):
        pieces = [piece(moe="1.6 Mpsi", label=text, note=text), piece(moe="1.655 Mpsi")]
        add(shift(n), pieces, label=text, note=text, tested_by=text, lots=[LOTS[n], "L1"])
    mixed = [piece(moe="11.4 GPa", moisture="12.5 %"), piece(None), piece(moe="0.25 Mpsi")]
    add(shift(20), [*mixed, piece(True, mor="21.5 MPa", moe="1650000 psi")], note="Two\nlines")
    add(shift(20), [piece(load="540 lbf", deflection="0.41 in")] * 2, purpose="retest")
    add(shift(21), [piece(load="9000 lbf"), piece(True, load="31.2 kN")], mode="tension")
    for _ in range(2):
        mill.test(shift(22), check=False)
    second_half_past_one = datetime(2025, 11, 2, 1, 30, 0, 250, PACIFIC, fold=1)
    mill.test(second_half_past_one, check=False)
    mill.void(mill.test(shift(23), check=False))

    content = comes_back(mill, Mill(mill.cast, "twin"), ending)

    run_jobs()
    assert len(facts(mill)) == 17
    assert ingrade("verify").code == 0
    if ending == "csv":
        cells = {cell for row in csv.reader(content.decode().splitlines()) for cell in row}
        assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


@both
def test_scl_samples(lvl, ending):
    lvl.made(0, 1)
    lvl.test(1, values=[9400, 9450.5], label="second", note="=A1", check=False)
    lvl.test(1, "tension", purpose="retest", at=day(1, 12), check=False)

    comes_back(lvl, SclPlant(lvl.cast, name="Twin", code="twin"), ending)

    assert len({sample[0][3] for sample in facts(lvl)}) > 2


@both
def test_lots(mill, ending):
    twin = Mill(mill.cast, "twin")
    for n, text in enumerate(LOTS):
        mill.lot(text, shift(n, 0), shift(n, 12))
    content = exported(mill.cast, f"/exports/lots/{mill.pk}.{ending}")

    import_by_page(browser_of(mill.cast.operator), f"{twin.url}lots/import/", content)

    assert list(twin.line.lots.values_list("number", "started_at", "ended_at")) == [
        (text, shift(n, 0), shift(n, 12)) for n, text in enumerate(LOTS)
    ]


@both
@pytest.mark.parametrize(
    ("settings", "text", "numbers"),
    [
        ({}, "Date,P1 (in),P2 (in),Note\n{0},1.51,38.1 mm,=x\n{1},1.49,,\n", [[1.51, 1.5], [1.49]]),
        (
            {"size": 1, "kind": "individuals", "unit": "kg/m3"},
            "Date,value\n{0},412\n{1},398.5\n",
            [[412], [398.5]],
        ),
        (
            {"size": 1, "kind": "p", "unit": ""},
            "Date,failures,pieces\n{0},0,50\n{1},3,48\n",
            [[0, 50], [3, 48]],
        ),
    ],
)
def test_measurements(cast, ending, settings, text, numbers):
    source, twin = Pages(cast, **settings), Pages(cast, **settings, name="Twin")
    assert not problems_on(source.upload(text.format(shift(0), shift(1))))
    content = exported(cast, f"/exports/measurements/{source.quantity.pk}.{ending}")

    assert not problems_on(twin.upload(content))

    assert "Nothing in this file is new" in source.upload(content).text
    assert twin.stored() == numbers
    kept = [
        list(p.quantity.measurements.values_list("measured_at", "entered", "note"))
        for p in (source, twin)
    ]
    assert kept[0] == kept[1]


@both
def test_a_data_set(cast, ending):
    rows = [
        {
            "piece": f"'{text}" if text in ("-", "NA", "#N/A", '"') else text,
            "grade": "#2",
            "size": "38x89",
        }
        | {"mor": f"{30 + n}.25 MPa", "moe": 1_500_000 + n, "failure_code": "17-08"}
        | {"broke": "yes" if n else "no", "temperature": "-5 C", "rings_per_inch": n + 4}
        for n, text in enumerate(AWKWARD)
        if text != "Total"
    ]
    rows[3] |= {"mor": "5.1 ksi", "moe": ""}
    first = stored(cast, rows)
    content = (
        browser_of(cast.engineer).get(reverse("derivation:export", args=[first.pk, ending])).content
    )

    again = store_data_set(cast.engineer, cast.agency, content, "b", ReadOptions(), name="Again")

    fields = ("piece", "grade", "size", "failure_code", "broke", "entered")
    assert list(again.batch.pieces.values_list(*fields)) == list(
        first.batch.pieces.values_list(*fields)
    )
    assert again.piece_count == 10


def test_scl_specimens(cast):
    manager = browser_of(cast.manager)
    for each in {each.series.method: each for each in prepared(cast).sets.all()}.values():
        for ending in ("csv", "xlsx"):
            content = manager.get(reverse("scl:set_export", args=[each.pk, ending])).content
            found = read_specimens(
                content, "b", ReadOptions(), each.series.method, each.series.purpose
            )
            assert (found.names, found.results) == (each.specimens, each.results)


def filled(browser, page, row):
    """The page's CSV template with one row, which gives a value by the first word of its header."""
    xlsx, text = (
        browser.get(html.unescape(link)).content
        for link in re.findall(r'href="(/imports/template[^"]+)"', browser.get(page).text)
    )
    [headers] = csv.reader(text.decode("utf-8-sig").splitlines())
    assert CalamineWorkbook.from_filelike(BytesIO(xlsx)).get_sheet_by_index(0).to_python() == [
        headers
    ]
    return text + ",".join(str(row.get(header.split()[0], "")) for header in headers).encode()


@pytest.mark.parametrize(("si", "moe", "mor"), [(False, 1.45, 8702), (True, 10, 60)])
def test_a_filled_template_is_imported_with_no_question(mill, lvl, si, moe, mor):
    user = mill.cast.operator.user
    user.units = "si" if si else user.units
    user.save()
    operator, quantity, at = browser_of(mill.cast.operator), Pages(mill.cast), day(0)
    row = {"tested_at": at, "lot": 0, "moe": moe, "value1": 1.5, "value2": 1.51}
    row |= {"started_at": at, "ended_at": at + timedelta(hours=1), "broke": "yes", "mor": mor}

    for home in (mill.url, lvl.url, f"{mill.url}lots/", quantity.url):
        page = import_by_page(operator, f"{home}import/", filled(operator, f"{home}import/", row))
        assert page.context["import"].state == "stored", problems_on(page)

    for plant in (mill, lvl):
        readings = plant.line.samples.get().pieces.get().readings
        assert [float(readings[name].base) for name in ("moe", "mor")] == pytest.approx(
            [1_450_000, 8702], rel=1e-3
        )


def test_the_templates_of_data_sets_and_specimens(cast):
    engineer, manager, qualification = (
        browser_of(cast.engineer),
        browser_of(cast.manager),
        prepared(cast),
    )
    row = {"piece": "A", "mor": 9000, "moe": 1.5, "moisture": 12, "shear": 800}

    content = filled(engineer, reverse("derivation:upload"), row)
    made = store_data_set(cast.engineer, cast.agency, content, "a.csv", ReadOptions(), name="A")
    content = filled(manager, reverse("scl:upload", args=[qualification.pk, "shear_ly"]), row)
    found = read_specimens(content, "a.csv", ReadOptions(), Method.SHEAR_LY, Purpose.BASE)

    assert made.batch.pieces.get().entered == {
        "mor": ["9000", "psi"],
        "moe": ["1.5", "Mpsi"],
        "moisture": ["12", "%"],
    }
    assert found.results["shear"] == [800]
