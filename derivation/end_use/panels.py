from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from derivation.end_use.sources import DOUBTS, Offer, source
from derivation.models import Derivation
from derivation.outdated import changes_since
from derivation.panels import is_in_an_agency
from derivation.published import histories
from ingrade.accounts.models import User
from ingrade.standards.end_use import Kind, Published
from ingrade.ui.registry import menu_item, sees_results


def _is_only_in_a_company(user: User) -> bool:
    """An agency's people find the page among the design values."""
    return sees_results(user) and not is_in_an_agency(user)


menu_item(_("End use"), "end_use:adjust", order=23, shown_to=_is_only_in_a_company)


@source("d1990", _("Visual grades in force"), Kind.VISUAL, order=10)
def visual_grades(user: User) -> Iterator[Offer]:
    """Each at the sizes that its derivation claims, so that no size factor is applied twice."""
    for history in histories(Derivation.objects.visible_to(user).with_state()):
        if held := history.in_force():
            doubts = (doubt for find in DOUBTS for doubt in find(held))
            url, caution = held.get_absolute_url(), " ".join([*changes_since(held), *doubts])
            for grade, sizes in held.result.found.by_size.items():
                by_size = {
                    size: {name: found.value for name, found in own.items()}
                    for size, own in sizes.items()
                }
                if by_size:
                    values = Published(Kind.VISUAL, by_size=by_size, species=held.species)
                    yield Offer(
                        f"{held.pk}:{grade}", f"{held.species}, {grade}", values, url, caution
                    )
