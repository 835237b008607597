import csv
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from ingrade.imports import actions, uploads
from ingrade.imports.models import Import
from ingrade.jobs.models import Job
from qc.models import Piece, Sample
from tests.cast import browser_of, run_jobs
from tests.imports.files import HEADER, labels, rows
from tests.imports.pages import import_by_page, preview, problems_on, send
from tests.qc.mill import TWO_LOW, shift

URL = "/lines/west-1650/import/"


@pytest.fixture
def operator(mill):
    return browser_of(mill.cast.operator)


def test_the_preview_shows_what_was_understood_and_stores_nothing(mill, operator):
    values = ["11,0", "11,5", "12,0", "12,5", "13,0"]
    text = "Week 2\nSample;Date;E (GPa);Passed;<b>Rig\n"
    text += "".join(f"7;13/01/2025 08:00;{e};1;A\n" for e in values) + "Mean;;12,0;;\n"

    page = preview(operator, URL, text)

    shown = page.context["shown"]
    assert {c["name"]: (c["headers"], c["unit"], c["range"]) for c in shown.used} == {
        "tested_at": (["Date"], "", ["13 Jan 2025", "13 Jan 2025"]),
        "sample": (["Sample"], "", None),
        "broke": (["Passed"], "", None),
        "moe": (["E (GPa)"], "GPa", ["11", "13"]),
    }
    assert sum(shown.data["histogram"]["counts"]) == 5
    assert "row 8" in shown.left_out[0]
    assert "Not read: &lt;b&gt;Rig" in page.text
    assert "New samples: 1" in page.text
    assert not Sample.objects.exists()

    page = send(operator, page, "store")

    assert "Stored samples: 1" in page.text
    assert [piece.entered["moe"] for piece in Piece.objects.all()] == [
        [e.replace(",", "."), "GPa"] for e in values
    ]
    assert (
        operator.get(f"{page.context['import'].get_absolute_url()}file/").content == text.encode()
    )


def test_answers_are_saved_for_files_with_the_same_headers_only(mill, operator):
    def week(label, day, header="Stiff"):
        return f"Sample,Date,{header},broke\n" + f"{label},{day}/02/2025 08:00,1600,no\n" * 5

    page = send(
        operator, preview(operator, URL, week(1, "03")), "preview", **{"read-header-moe": "Stiff"}
    )
    assert {q["option"] for q in page.context["shown"].questions} == {"date_order", "unit-moe"}
    assert 'name="store"' not in page.text
    page = send(operator, page, "preview", **{"answer-date_order": "dmy", "answer-unit-moe": "ksi"})
    send(operator, page, "store", remember="on")

    page = import_by_page(operator, URL, week(2, "04"))

    assert page.context["import"].has_saved_mapping
    assert [
        (f"{s.tested_at:%b %d}", s.pieces.first().entered) for s in Sample.objects.in_order()
    ] == [
        ("Feb 03", {"moe": ["1600", "ksi"]}),
        ("Feb 04", {"moe": ["1600", "ksi"]}),
    ]
    assert "date order" in problems_on(preview(operator, URL, week(3, "05", "E (ksi)")))


def test_a_machines_date_line_is_chosen_once_and_serves_its_next_file(mill, operator):
    def file(day):
        return f"Date:,2025-02-{day},Time:,08:30,Lot:,44{day}\nNo.,Stiff\n" + "1,1.6\n" * 5

    page = preview(operator, URL, file(13))
    assert page.context["shown"].data["choices"] == ["No.", "Stiff", "Date", "Time", "Lot"]
    chosen = {"read-header-moe": "Stiff", "read-header-lot": "Lot"}
    page = send(operator, page, "preview", **chosen, **{"answer-header-tested_at": "Date"})
    send(operator, page, "store", remember="on")
    import_by_page(operator, URL, file(14))

    assert [(f"{s.tested_at:%d %H:%M}", s.lots) for s in Sample.objects.in_order()] == [
        ("13 16:30", ["4413"]),
        ("14 16:30", ["4414"]),
    ]


def test_nothing_is_stored_under_a_reading_that_was_not_shown(mill, operator):
    page = preview(operator, URL, HEADER + rows(0))

    changed = send(operator, page, "store", **{"read-time_zone": "Europe/Oslo"})
    from_an_old_tab = send(operator, page, "store")

    assert "You changed how the file is read" in changed.text
    assert "has moved on" in from_an_old_tab.text
    assert not Sample.objects.exists()


@pytest.mark.parametrize(
    "written",
    [
        lambda text: "\ufeff" + text,
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace(",", ";"),
        lambda text: text.replace("\n", ",\n"),
    ],
    ids=["BOM", "CRLF", "semicolons", "trailing separator"],
)
def test_fault_18_the_same_rows_and_a_bad_one_is_named(mill, operator, written):
    text = HEADER + rows(0, 1, values=TWO_LOW)

    page = import_by_page(operator, URL, written(text.replace("1.70", "1.7o", 1)))
    assert [error[:2] for error in page.context["shown"].errors] == [(4, "moe")]
    assert not Sample.objects.exists()

    import_by_page(operator, URL, written(text))
    assert [
        (s.label, s.tested_at, [p.entered["moe"][0] for p in s.pieces.all()])
        for s in Sample.objects.in_order()
    ] == [("s0", shift(0), TWO_LOW), ("s1", shift(1), TWO_LOW)]


def test_errors_come_together_and_all_can_be_downloaded(mill, operator):
    text = HEADER + rows(*range(12)).replace(",no", ",maybe") + "s99,soon,#DIV/0!,no\n"

    page = preview(operator, URL, text)
    address = f"/imports/errors/{page.context['import'].upload_id}.csv"
    listed = list(csv.reader(operator.get(address).content.decode("utf-8-sig").splitlines()))

    assert "62 errors" in page.text
    assert address in page.text
    assert sorted((int(row), column) for row, column, _ in listed[1:]) == [
        *((row, "broke") for row in range(2, 62)),
        (62, "moe"),
        (62, "tested_at"),
    ]
    assert browser_of(mill.cast.outsider).get(address).status_code == 404


def test_pasted_cells_are_a_file(mill, operator):
    cells = (HEADER + rows(0)).replace(",", "\t")

    send(operator, operator.post(URL, {"pasted": cells}, follow=True), "store")

    assert labels(mill) == ["s0"]
    assert "Choose a file, or paste" in operator.post(URL, {"pasted": " "}).text


def test_a_file_adds_nothing_twice_but_equal_values_are_no_duplicate(mill, operator):
    import_by_page(operator, URL, HEADER + rows(0, 1))

    assert "Nothing in this file is new" in preview(operator, URL, HEADER + rows(0, 1)).text
    page = import_by_page(operator, URL, HEADER + rows(1, 2) + rows(2).replace("s2", "twin"))

    assert "already stored: 1." in page.text
    assert labels(mill) == ["s0", "s1", "s2", "twin"]


def test_a_void_withdraws_the_file_keeps_the_hold_and_lets_it_come_again(mill, operator, ingrade):
    page = import_by_page(operator, URL, HEADER + rows(0) + rows(1, values=TWO_LOW))
    run_jobs()
    void = f"{page.context['import'].get_absolute_url()}void/"

    assert operator.post(void, {"reason": ""}).context["form"].errors
    page = operator.post(void, {"reason": "Line 2's file"}, follow=True)
    run_jobs()

    assert "withdrew its samples (2)" in page.text
    assert (labels(mill), mill.line.sample_count, mill.sums) == ([], 0, [])
    assert mill.standing.title == "Hold awaits review"
    assert "nothing to void" in operator.post(void, {"reason": "Again"}).text
    import_by_page(operator, URL, HEADER + rows(0))
    run_jobs()
    assert labels(mill) == ["s0"]
    assert ingrade("verify").code == 0


def test_lots_are_voided_as_a_whole_unless_one_was_held(mill, operator):
    def void(*numbers):
        lots = (f"{n},{shift(n, 0).isoformat()},{shift(n, 12).isoformat()}\n" for n in numbers)
        page = import_by_page(
            operator, f"{mill.url}lots/import/", "lot,start,end\n" + "".join(lots)
        )
        return operator.post(f"{page.context['import'].get_absolute_url()}void/", {"reason": "No"})

    assert void(0, 1).status_code == 302
    assert not mill.line.lots.exists()
    mill.test(shift(2), TWO_LOW)
    assert "so these lots stay" in void(1, 2).text
    assert mill.line.lots.count() == 2


@pytest.mark.parametrize(
    ("is_history", "days_ago", "is_mailed"), [(True, 30, False), (True, 1, True), (False, 30, True)]
)
def test_only_old_alerts_of_history_go_unmailed(
    mill, operator, smtp, is_history, days_ago, is_mailed
):
    at = (timezone.now() - timedelta(days=days_ago)).isoformat()
    page = preview(operator, URL, HEADER + "".join(f"1,{at},{e},no\n" for e in TWO_LOW))

    send(operator, page, "store", **{"is_history": "on"} if is_history else {})
    run_jobs()

    assert (len(mill.alerts), mill.line.status) == (1, "suspect")
    assert bool(smtp.mails) == is_mailed


def test_a_large_file_is_a_slow_job_whose_page_shows_progress(mill, operator, monkeypatch):
    monkeypatch.setattr(actions, "SMALL", 0)
    monkeypatch.setattr("ingrade.progress._EVERY", 0)
    file = SimpleUploadedFile("big.csv", (HEADER + rows(0, 1)).encode())
    address = operator.post(URL, {"file": file}).url

    assert "Waiting for its turn" in operator.get(f"{address}progress/").text
    assert Job.objects.waiting().get(kind=actions.JOB).queue == "slow"
    run_jobs()
    assert operator.get(f"{address}progress/").headers["HX-Refresh"] == "true"
    assert Import.objects.get().progress == {"stage": "reading", "done": 10, "total": 0}

    send(operator, operator.get(address), "store")
    assert labels(mill) == ["s0", "s1"]


def test_a_reader_sees_an_import_and_an_outsider_does_not(mill, operator):
    found = import_by_page(operator, URL, HEADER + rows(0)).context["import"]
    page = found.get_absolute_url()
    reader, outsider = browser_of(mill.cast.reader), browser_of(mill.cast.outsider)

    for address in (
        URL,
        page,
        f"{page}file/",
        f"{page}progress/",
        f"/exports/samples/{mill.pk}.csv",
    ):
        assert (reader.get(address).status_code, outsider.get(address).status_code) == (200, 404)
    for address in (URL, page, f"{page}void/"):
        assert (reader.post(address).status_code, outsider.post(address).status_code) == (403, 404)


def test_a_file_that_was_never_stored_is_forgotten_and_a_stored_one_kept(
    mill, operator, time_machine
):
    kept = import_by_page(operator, URL, HEADER + rows(0)).context["import"]
    left = preview(operator, URL, HEADER + rows(1)).context["import"]

    time_machine.move_to(timezone.now() + timedelta(days=8))
    uploads.forget_old()

    assert list(Import.objects.all()) == [kept]
    assert kept.upload.content() == (HEADER + rows(0)).encode()
    assert not left.upload.draft.exists()
