from django.db import models
from django.utils.translation import gettext as _

from ingrade.errors import Refused


class Editable(models.Model):
    """Set-up data that forms change. A form opened before the last change is refused."""

    edition = models.PositiveIntegerField(default=0, editable=False)

    class Meta:
        abstract = True

    def claim(self, seen: int) -> None:
        """Call inside the transaction that saves the change."""
        unchanged = type(self)._default_manager.filter(pk=self.pk, edition=seen)
        if not unchanged.update(edition=seen + 1):
            raise Refused(
                _(
                    "Someone changed this after you opened the form, so nothing was saved. "
                    "Your input is below; open the page again to see their change."
                )
            )
        self.edition = seen + 1
