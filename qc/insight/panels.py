from ingrade.ui.registry import Context, panel
from ingrade.ui.requests import PageRequest
from qc.insight.record import current_warnings, may_warn
from qc.models import Line


@panel("line", "qc/insight/warning.html", order=90)
def early_warning(request: PageRequest, line: Line) -> Context | None:
    warnings = current_warnings(line) if line.grade and may_warn(line) else ()
    return {"line": line, "warnings": warnings} if warnings else None
