import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Message",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("address", models.EmailField(blank=True, max_length=254)),
                ("key", models.CharField(max_length=200)),
                ("uuid", models.UUIDField(default=uuid.uuid4)),
                ("subject", models.CharField(max_length=250)),
                ("body", models.TextField()),
                ("attachments", models.JSONField(default=list)),
                ("is_secret", models.BooleanField(default=False)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting to be sent"),
                            ("sent", "Accepted by the mail server"),
                            ("failed", "Not sent: given up"),
                            ("off", "Not sent: mail was off"),
                            ("no_address", "Not sent: no address"),
                            ("withdrawn", "Not sent: withdrawn"),
                        ],
                        default="waiting",
                        max_length=10,
                    ),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("due_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("expires_at", models.DateTimeField()),
                ("attempts", models.PositiveIntegerField(default=0)),
                ("error", models.TextField(blank=True)),
                ("sent_at", models.DateTimeField(null=True)),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["state", "due_at"], name="message_due")],
                "constraints": [
                    models.UniqueConstraint(fields=("user", "key"), name="message_once"),
                    models.UniqueConstraint(
                        condition=models.Q(("user", None)), fields=("key",), name="guest_once"
                    ),
                ],
            },
        ),
    ]
