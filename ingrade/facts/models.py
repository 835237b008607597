from typing import ClassVar

from django.db import models


class Fact(models.Model):
    """A record that is written once. Triggers refuse every update and delete.

    The next audit event in its transaction seals it; see `ingrade.audit.seals`.
    """

    # The foreign key to the fact that this is written and sealed with, as a piece with its sample.
    part_of: ClassVar[str] = ""
    # Rows that no event seals, such as those of an import that never ended.
    off_record: ClassVar[models.Q | None] = None

    class Meta:
        abstract = True


def unrevised(model: type[Fact]) -> models.Q:
    """The rows with neither a `correction` nor a `void`, for a table that grows large.

    Given `correction=None`, PostgreSQL expects one row, and then sorts a line's whole history.
    """
    found = models.Q()
    for relation in model._meta.related_objects:
        if relation.name in ("correction", "void"):
            rows = relation.field.model._base_manager
            revisions = rows.filter(**{relation.field.name: models.OuterRef("pk")})
            found &= models.Q(~models.Exists(revisions))
    return found
