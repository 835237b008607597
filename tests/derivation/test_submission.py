import io
import math
from statistics import NormalDist

import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from derivation.actions.exclusions import exclude_piece
from derivation.display.charts import histogram_chart
from derivation.views import downloads
from ingrade.audit.models import Event
from ingrade.reports import plots_of
from ingrade.standards.statistics import Histogram, summarize
from tests.cast import browser_of, run_jobs
from tests.derivation.studies import derived, one_cell, published, stored
from tests.standards.d1990.simulated import matrix


def get(cast, derivation, path):
    return browser_of(cast.inspector).get(derivation.get_absolute_url() + path)


def report_of(cast, derivation):
    reader = PdfReader(io.BytesIO(get(cast, derivation, "report.pdf").content))
    return [" ".join(page.extract_text().split()) for page in reader.pages]


def sheet(content, name):
    header, *rows = (
        CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_name(name).to_python()
    )
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_the_report_has_what_section_5_asks_for(cast):
    rows = matrix(species=("Fir",)) + matrix(1, species=("Pine",))[-40:]
    rows = [{**row, "moe": ""} if row["size"] != "2x10" else row for row in rows]  # fewer plots
    for row in rows[-40:]:  # knots too small for No.2, so that the GQI scales this cell
        row["failure_code"] = "17-08"
    data_set = stored(cast, rows)
    exclude_piece(cast.engineer, data_set, 3, '#read("x") dropped it')
    first, *rest = report_of(cast, published(cast, derived(cast, data_set)))
    assert "The published values of Spruce, from 2020-01-01" in first
    assert Event.objects.filter(organisation=cast.agency).latest("sequence").hash in first
    for clause in ("5.1.1", "5.1.2", "5.1.3", "5.2", "5.3.1.4", "5.4.1", "5.4.2", "5.4.3"):
        assert clause in first
    text = " ".join(rest)
    examples = ["Strength ratio", "At the assigned GQI", "At 73 °F", "At 15 % moisture"]
    examples += ["At the characteristic size", "MOE at 17 to 1", "Duration of load", "Rounded"]
    examples += ["Fb: Flatwise", "Thicker than 3 in.", "Wider than 12 in.", "Fb: Wet service"]
    examples += ["Fb: Repetitive members", "The pieces that set the tested values"]
    examples += ["extrapolated below No.2 to No.3"]
    for wanted in (*examples, "Weibull", '#read("x") dropped it', "A simulated study", "reviewer"):
        assert wanted in text


def test_a_draft_says_so_on_every_page_and_claims_only_what_was_tested(cast):
    pages = report_of(cast, derived(cast, stored(cast, one_cell())))
    assert all("DRAFT" in page for page in pages)
    assert "No.2 2x4 1,700" in pages[0]
    assert "GQI check is not run" in pages[0]
    assert "2x12" not in "".join(pages)
    assert "extrapolated" not in "".join(pages)


def test_the_workbook_keeps_each_piece_with_its_own_adjusted_values(cast):
    first = stored(cast, one_cell(moisture=20, mill="=SUM(A1)"), "First")
    exclude_piece(cast.engineer, first, 1, "Damaged")
    derivation = derived(cast, first, stored(cast, one_cell(5000), "Second"))
    content = get(cast, derivation, "report.xlsx").content
    pieces = sheet(content, "Pieces")
    assert len(pieces) == 119
    wet, dry = pieces[0], pieces[59]
    assert (wet["Row"], wet["Mill"], wet["MOR as tested (psi)"]) == (3, "=SUM(A1)", 4000)
    at_15 = 4000 + (4000 - 2415) / (40 - 20) * (20 - 15)  # Annex A1
    assert wet["MOR at 15 % moisture (psi)"] == pytest.approx(at_15)
    assert (dry["Data set"], dry["Row"], dry["Moisture (%)"]) == ("Second", 2, "")
    at_size = 5000 * (3.5 / 7.25) ** 0.29 * (59.5 / 144) ** 0.14
    assert dry["MOR at 7.25 by 144 in. (psi)"] == pytest.approx(at_size)
    (excluded,) = sheet(content, "Excluded pieces")
    assert (excluded["Results"], excluded["Reason"]) == ("MOR 3990.0 psi", "Damaged")


def test_a_job_makes_a_large_workbook(cast, monkeypatch):
    monkeypatch.setattr(downloads, "_AT_ONCE", 10)
    derivation = derived(cast, stored(cast, one_cell()))
    assert get(cast, derivation, "report.xlsx").url.endswith("/workbook/")
    assert "Making the workbook" in get(cast, derivation, "workbook/").text
    run_jobs()
    assert "Download the workbook" in get(cast, derivation, "workbook/").text
    assert len(sheet(get(cast, derivation, "report.xlsx").content, "Pieces")) == 60


def test_fitted_curves_are_the_counts_that_each_distribution_expects():
    values = [3100, 4200, 4400, 4900, 5300, 5600]
    summary = summarize(values)
    histogram = Histogram((3000, 4000, 5000, 6000), (1, 3, 2))
    chart = histogram_chart("MOR", "mor", histogram, False, summary)
    normal, logs = (NormalDist.from_samples(each) for each in (values, map(math.log, values)))
    shape, scale = summary.weibull.shape, summary.weibull.scale  # the fit has its own tests
    fits = [
        normal.cdf,
        lambda x: logs.cdf(math.log(x)),
        lambda x: -math.exp(-((x / scale) ** shape)),
    ]
    bars, *curves = chart.panes[0].series
    assert (chart.x[2], bars.values[2]) == (4500, 3)
    for curve, fit in zip(curves, fits, strict=True):
        assert curve.values[2] == pytest.approx(6 * (fit(5000) - fit(4000)), rel=1e-4)
    assert plots_of(chart)[0].traces[0].x == [2000, 3000, 4000, 5000, 6000, 7000]
