from django.utils.translation import gettext as _

from ingrade.accounts.models import Organisation
from ingrade.audit.chain import chain_head
from ingrade.audit.models import ChainHead


def head_of(organisation: Organisation, head: ChainHead | None = None) -> str:
    """The last event of its audit chain. Whoever holds a copy can tell if the past is rewritten."""
    head = head or chain_head(organisation)
    values = {"name": organisation, "number": head.sequence, "hash": head.hash}
    return _("Audit chain of %(name)s, event %(number)d: %(hash)s") % values
