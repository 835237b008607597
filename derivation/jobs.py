from derivation.actions.derivations import DERIVE_JOB
from derivation.computing import compute
from derivation.models import Derivation, Workbook
from derivation.submission.workbook import workbook_of
from ingrade.facts import files
from ingrade.jobs.queues import Queue
from ingrade.jobs.registry import handler

WORKBOOK_JOB = "derivation.workbook"


@handler(DERIVE_JOB, Queue.SLOW)
def derive(derivation: int) -> None:
    compute(Derivation.objects.get(pk=derivation))


@handler(WORKBOOK_JOB, Queue.SLOW)
def make_workbook(derivation: int) -> None:
    found = Derivation.objects.get(pk=derivation)
    if not hasattr(found, "workbook"):
        digest = files.keep(workbook_of(found))
        Workbook.objects.get_or_create({"digest": digest}, derivation=found)
