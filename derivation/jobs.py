from derivation.actions.derivations import DERIVE_JOB
from derivation.computing import compute
from derivation.models import Derivation
from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import handler


@handler(DERIVE_JOB, Queue.SLOW)
def derive(derivation: int) -> None:
    compute(Derivation.objects.get(pk=derivation))
