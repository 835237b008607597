"""Samples whose values repeat, or vary too little, to be chance."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from ingrade.standards.statistics.oddities import find_oddities
from qc.models import Line, Piece, Sample
from qc.oversight.models import ReviewAid

Kind = ReviewAid.Kind
# A load or a percentage can honestly be the same in every piece.
_VARYING = {
    "moe": "E",
    "deflection": "deflection",
    "mor": "MOR",
    "uts": "UTS",
    "internal_bond": "internal bond",
}


def odd_values(line: Line, samples: Sequence[Sample]) -> Iterator[ReviewAid]:
    """`samples` are in order. Each gets one note of each kind at most."""
    by_pk = {sample.pk: sample for sample in samples}
    series: dict[tuple[str, str, str], dict[int, list[Decimal]]] = defaultdict(dict)
    pieces = Piece.objects.filter(sample__in=by_pk).order_by("sample__tested_at", "sample")
    for pk, entered in pieces.values_list("sample", "entered"):
        for name in _VARYING.keys() & entered.keys():
            value, unit = entered[name]
            series[by_pk[pk].mode, name, unit].setdefault(pk, []).append(Decimal(value))
    notes: dict[tuple[int, str], str] = {}
    for (_mode, name, _unit), values in sorted(series.items()):
        for sample, kind, text in _notes([by_pk[pk] for pk in values], [*values.values()], name):
            notes.setdefault((sample.pk, kind), text)
    for (pk, kind_name), text in notes.items():
        sample = by_pk[pk]
        yield ReviewAid(line=line, sample=sample, kind=kind_name, at=sample.recorded_at, text=text)


def _notes(
    samples: Sequence[Sample], values: Sequence[Sequence[Decimal]], name: str
) -> Iterator[tuple[Sample, Kind, str]]:
    found = find_oddities(values)
    words: dict[str, object] = {"what": _VARYING[name], "usual": f"{100 * found.usual_cov:.1f}"}
    for places in found.repeats:
        text = _("%(n)d samples have the same values of %(what)s, from %(first)s to this one.")
        text %= words | {"n": len(places), "first": samples[places[0]]}
        yield samples[places[-1]], Kind.REPEATED, text
    for run in found.uniform:
        words |= {"cov": f"{100 * run.cov:.1f}", "n": run.last - run.first + 1}
        if run.first == run.last:
            text = _("Its pieces vary by %(cov)s %% in %(what)s, against about %(usual)s %%.")
        else:
            text = _(
                "In the %(n)d samples up to this one, pieces vary by %(cov)s %% in %(what)s, "
                "against about %(usual)s %%."
            )
        yield samples[run.last], Kind.UNIFORM, text % words
