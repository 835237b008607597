"""What a trial does inside the installation, through `Installation.call`."""

from ingrade.accounts.actors import Actor
from ingrade.alerts.models import Alert
from ingrade.setup.actions.tokens import issue_token
from qc.models import Line, Piece, Sample
from tests.cast import Cast
from tests.qc.mill import Mill


def open_lines(codes):
    """Gives the operator's token."""
    cast = Cast()
    for code in codes:
        Mill(cast, code)
    return issue_token(Actor.system(), cast.operator.user, "trial")


def stored():
    samples = Sample.objects.published().values_list("pk", "line__code", "label")
    found = {key: [code, label, []] for key, code, label in samples}
    for piece in Piece.objects.order_by("sample", "number").iterator(2000):
        if piece.sample_id in found:
            found[piece.sample_id][2].append(int(piece.readings["moe"].value))
    return {
        "samples": list(found.values()),
        "statuses": {line.code: line.status for line in Line.objects.all()},
        "alerts": [(alert.topic, alert.get_absolute_url()) for alert in Alert.objects.all()],
    }
