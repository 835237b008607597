"""Who sees what. Every query made for a user goes through `visible_to`."""

from collections.abc import Iterable
from typing import Self, TypeVar

from django.db import models
from django.db.models import Q

from ingrade.accounts.models.organisations import Organisation, Plant
from ingrade.accounts.models.people import Membership, User

_Model = TypeVar("_Model", bound=models.Model, covariant=True)


def plants_of(posts: Iterable[Membership]) -> models.QuerySet[Plant]:
    """A company's own plants, and those that an agency inspects."""
    posts = list(posts)
    whole = [post.organisation_id for post in posts if post.plant_id is None]
    single = [post.plant_id for post in posts if post.plant_id]
    return Plant.objects.filter(Q(organisation__in=whole) | Q(agency__in=whole) | Q(pk__in=single))


class ScopedQuerySet(models.QuerySet[_Model]):
    """For an `Owned` model, or one whose `owner_path` leads to its owned parent."""

    def visible_to(self, user: User) -> Self:
        path = getattr(self.model, "owner_path", "")
        prefix = f"{path}__" if path else ""
        whole = [post.organisation_id for post in user.posts if post.plant_id is None]
        return self.filter(
            Q(**{f"{prefix}organisation__in": whole})
            | Q(**{f"{prefix}plant__in": plants_of(user.posts)})
        )


class Owned(models.Model):
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    plant = models.ForeignKey(Plant, models.PROTECT, null=True, blank=True, related_name="+")

    objects = ScopedQuerySet.as_manager()

    class Meta:
        abstract = True


class InPlant(models.Model):
    """Owned, and always in a plant."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    plant = models.ForeignKey(Plant, models.PROTECT, related_name="+", verbose_name="plant")

    objects = ScopedQuerySet.as_manager()

    class Meta:
        abstract = True
