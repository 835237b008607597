from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from ingrade.standards import msr
from ingrade.ui.requests import PageRequest
from qc.views.common import proof_loads, visible_line


@require_safe
def blank_sheet(request: PageRequest, code: str) -> HttpResponse:
    """The paper form, for when the network is down."""
    line = visible_line(request, code)
    version = line.plan_version()
    context = {
        "line": line,
        "tab": "sheet",
        "version": version,
        "plan": version.plan,
        "bending": proof_loads(line, version.plan, msr.Mode.BENDING),
        "tension": proof_loads(line, version.plan, msr.Mode.TENSION),
        "pieces": range(1, version.plan.sample_size + 1),
        "retest": range(1, version.plan.retest_size + 1),
        "samples": range(6),
        "printed_at": timezone.now(),
    }
    return render(request, "qc/sheet.html", context)
