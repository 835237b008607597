"""A derivation's diagnostics, with what people decided about them."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from derivation.models import Derivation, Override
from ingrade.standards.steps import Outcome

_TITLES = {
    "cell_limit": _("Pieces for a cell's tolerance limit"),
    "cell_size": _("Size of the cells"),
    "data_check": _("Test cell data check"),
    "failure_codes": _("Failure codes"),
    "gqi": _("Grade quality index"),
    "grade_order": _("Order of the grades"),
    "group_complete": _("Every species tested"),
    "group_supported": _("The group's own pieces"),
    "grouping_size": _("Pieces for grouping"),
    "matrix_grades": _("Grades in the matrix"),
    "matrix_widths": _("Widths in the matrix"),
    "mills": _("Pieces from one mill"),
    "moisture_change": _("Size of the moisture adjustment"),
    "regions": _("Regions sampled"),
    "screening": _("Suspect values"),
    "size_range": _("Range of the size model"),
}
# Worst first.
_OUTCOMES = {
    Outcome.FAILED: (_("Failed"), "bad"),
    Outcome.NOT_RUN: (_("Not run"), "idle"),
    Outcome.OVERRIDDEN: (_("Overridden"), "warn"),
    Outcome.PASSED: (_("Passed"), "good"),
}


@dataclass(frozen=True)
class Check:
    number: int
    name: str
    clause: str
    outcome: Outcome
    detail: str
    override: Override | None

    @property
    def title(self) -> str:
        return str(_TITLES.get(self.name, self.name.replace("_", " ").capitalize()))

    @property
    def label(self) -> str:
        return str(_OUTCOMES[self.outcome][0])

    @property
    def tone(self) -> str:
        return _OUTCOMES[self.outcome][1]


def checks_of(derivation: Derivation, *outcomes: Outcome) -> list[Check]:
    """Worst first; all of them, unless `outcomes` are given."""
    overrides = {o.number: o for o in derivation.overrides.select_related("by")}
    checks = [
        Check(
            number,
            found.name,
            found.clause,
            Outcome.OVERRIDDEN if number in overrides else found.outcome,
            found.detail,
            overrides.get(number),
        )
        for number, found in enumerate(derivation.result.found.diagnostics)
    ]
    chosen = [check for check in checks if not outcomes or check.outcome in outcomes]
    return sorted(chosen, key=lambda check: ([*_OUTCOMES].index(check.outcome), check.title))


def passed_throughout(checks: list[Check]) -> list[Check]:
    """One of each kind of check that passed in every cell."""
    faulted = {(c.name, c.clause) for c in checks if c.outcome != Outcome.PASSED}
    kinds = {(check.name, check.clause): check for check in checks}
    return [check for kind, check in kinds.items() if kind not in faulted]
