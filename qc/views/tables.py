from collections.abc import Iterable
from typing import Any

from qc.models import Line, Result
from qc.wording import badge_of


def result_rows(line: Line, results: Iterable[Result]) -> list[dict[str, Any]]:
    """For qc/results.html."""
    plans = {version.pk: version.plan for version in line.plans.all()}
    return [{"result": r, "badge": badge_of(r, plans[r.version_id])} for r in results]
