import io
from datetime import UTC, datetime

import pytest
from pypdf import PdfReader

from ingrade import reports
from ingrade.reports import Facts, Grid, Heading, Paragraph, Plot, Report, Rule, SignOff, Trace
from ingrade.reports.plots import laid_out
from ingrade.standards import Step

MARKUP = '#read("x") *b* $1$ <script> @a \\ ]'


def pages(report):
    return [page.extract_text() for page in PdfReader(io.BytesIO(reports.pdf(report))).pages]


def test_users_text_stays_text_wherever_it_goes():
    plot = Plot(MARKUP, MARKUP, "y", [Trace(MARKUP, [1, 2], [3, 4])] * 2, [Rule(MARKUP, y=3.5)])
    blocks = [
        Heading(MARKUP),
        Paragraph(f"{MARKUP}\nsecond\0 line", "bad"),
        Facts([(MARKUP, MARKUP)]),
        Grid([MARKUP], [[MARKUP]]),
        reports.Steps([Step(MARKUP, "9.1", {"n": 1200}, 2.5, "psi")]),
        plot,
        SignOff([("By", MARKUP, "")]),
    ]
    (text,) = pages(Report(title=MARKUP, issuer=MARKUP, footer=MARKUP, blocks=blocks))
    assert text.count(MARKUP) == 16
    assert "\nsecond line" in text
    assert "n: 1,200" in text


def test_a_long_table_repeats_its_header_on_numbered_pages_that_the_contents_name():
    blocks = [
        Heading("Pieces", clause="5.1.2"),
        Grid(["Piece", "MOR"], [[n, 5000] for n in range(80)]),
        Heading("Methods"),
    ]
    first, *rest = pages(Report(title="T", blocks=blocks, contents=True, stamp="Draft"))
    assert "Pieces 5.1.2 2" in first
    assert "Methods 3" in first
    for number, text in enumerate(rest, 2):
        assert "Piece MOR" in text
        assert "DRAFT" in text
        assert f"Page {number} of 3" in text


def test_an_issued_report_has_the_same_bytes_each_time():
    report = Report(title="T", blocks=[], issued_at=datetime(2026, 1, 5, tzinfo=UTC))
    content = reports.pdf(report)
    assert content == reports.pdf(report)
    assert PdfReader(io.BytesIO(content)).metadata.creation_date == report.issued_at


def test_a_point_sits_on_the_tick_of_its_value():
    plot = laid_out(Plot("", "", "", [Trace("", [0, 5, 10, 7], [0.1, 0.3, 0.5, None])]))
    across, up = ({text: at for at, text in plot[axis]} for axis in ("x_ticks", "y_ticks"))
    assert plot["traces"][0]["at"] == [
        (across["0"], up["0.1"]),
        (0.5, up["0.3"]),
        (across["10"], up["0.5"]),
    ]


def test_plots_of_nothing_or_of_one_value_are_drawn():
    kinds = ("line", "dashed", "steps", "points", "crosses")
    plots = [
        Plot(f"Plot {n}", "", "", [Trace(kind, values, values, kind) for kind in kinds])
        for n, values in enumerate([[], [0], [5, 5], [float("nan")]])
    ]
    plots.append(Plot("Plot 4", "", "", [Trace("", [0, 1, 2], [0, 3], "bars")]))
    text = "".join(pages(Report(title="T", blocks=[reports.Row(plots)])))
    assert all(f"Plot {n}" in text for n in range(5))


def test_a_short_row_would_shift_every_later_cell():
    with pytest.raises(ValueError, match="one cell for each column"):
        reports.pdf(Report(title="T", blocks=[Grid(["a", "b"], [["1"]])]))


def test_counts_have_whole_ticks_and_empty_bars_keep_their_dates():
    bars = Trace("Low", [-0.5, 0.5, 1.5, 2.5], [0, 0, 0], "bars")
    days = {0: "Mon", 1: "Tue", 2: "Wed"}

    drawn = laid_out(Plot("", "", "", [bars], [Rule("Signal at 2", y=2)], days))

    assert [text for _y, text in drawn["y_ticks"]] == ["0", "1", "2"]
    assert [text for _x, text in drawn["x_ticks"]] == ["Mon", "Tue", "Wed"]


def test_long_names_push_no_column_off_the_page():
    name = "Night shift proof loader, east planer line"
    grid = Grid(["Sample", "By", "Machine", "Why"], [[name, name, name, "Misread"]], "lllw")
    (page,) = PdfReader(io.BytesIO(reports.pdf(Report(title="T", blocks=[grid])))).pages
    starts = {}

    page.extract_text(
        visitor_text=lambda text, cm, tm, *_: starts.update({text.strip(): cm[4] + tm[4]})
    )

    assert 300 < starts["Misread"] < 500  # the right margin is at 551 pt
