from django.db import models


class Fact(models.Model):
    """A record that is written once. Triggers refuse every update and delete."""

    class Meta:
        abstract = True
