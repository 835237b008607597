"""PDFs and workbooks. Users' text is only ever data in them, never markup or a formula."""

from ingrade.reports.blocks import (
    Block,
    Drawing,
    Facts,
    Grid,
    Heading,
    PageBreak,
    Paragraph,
    Report,
    Row,
    SignOff,
    Steps,
)
from ingrade.reports.documents import pdf
from ingrade.reports.downloads import download
from ingrade.reports.heads import head_of
from ingrade.reports.page_charts import plots_of
from ingrade.reports.plots import Plot, Rule, Trace
from ingrade.reports.workbooks import Sheet, xlsx

__all__ = [
    "Block",
    "Drawing",
    "Facts",
    "Grid",
    "Heading",
    "PageBreak",
    "Paragraph",
    "Plot",
    "Report",
    "Row",
    "Rule",
    "Sheet",
    "SignOff",
    "Steps",
    "Trace",
    "download",
    "head_of",
    "pdf",
    "plots_of",
    "xlsx",
]
