import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("qc", "0001_initial"),
        ("scl", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Evaluation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("starts", models.DateTimeField()),
                ("ends", models.DateTimeField()),
                ("due_on", models.DateField()),
                ("chosen", models.JSONField()),
                ("reason", models.TextField(blank=True)),
                ("data", models.JSONField()),
                ("data_digest", models.CharField(max_length=64)),
                ("findings", models.JSONField()),
                ("is_conclusive", models.BooleanField()),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "line",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="evaluations",
                        to="qc.line",
                    ),
                ),
                (
                    "values",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="scl.certifiedvalues",
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="Failure",
            fields=[
                (
                    "episode",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="failure",
                        serialize=False,
                        to="qc.episode",
                    ),
                ),
                (
                    "test",
                    models.CharField(
                        choices=[
                            ("bending", "Bending"),
                            ("tension", "Tension"),
                            ("moisture", "Moisture"),
                            ("internal_bond", "Internal bond"),
                            ("wood_failure", "Wood failure"),
                            ("thickness_swell", "Thickness swell"),
                            ("density_gradient", "Density gradient"),
                            ("bending_durability", "Bending durability"),
                            ("nail_durability", "Nail durability"),
                        ],
                        max_length=30,
                    ),
                ),
                ("lot_key", models.CharField(max_length=180)),
                ("lot_number", models.CharField(max_length=60)),
                ("causes", models.JSONField()),
                ("is_routine", models.BooleanField(default=False)),
                ("last_tested_at", models.DateTimeField()),
                ("needs_correction", models.BooleanField(default=False)),
                ("corrected_at", models.DateTimeField(null=True)),
                (
                    "line",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="failures",
                        to="qc.line",
                    ),
                ),
                (
                    "series",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="series",
                        to="qc.episode",
                    ),
                ),
            ],
            options={
                "ordering": ["episode__started_at", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Record",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("tester", "Tester's qualification"),
                            ("calibration", "Calibration"),
                            ("revision", "Revision of the manufacturing standard"),
                            ("approval", "Approval of the revision"),
                            ("visit", "Inspection visit"),
                            ("finding", "Finding"),
                            ("response", "The plant's response"),
                            ("closure", "Finding closed"),
                        ],
                        max_length=20,
                    ),
                ),
                ("day", models.DateField()),
                ("subject", models.CharField(blank=True, max_length=100)),
                ("done_by", models.CharField(blank=True, max_length=100)),
                ("passed", models.BooleanField(default=True)),
                ("until", models.DateField(blank=True, null=True)),
                ("text", models.TextField(blank=True)),
                ("file_name", models.CharField(blank=True, max_length=200)),
                ("file_digest", models.CharField(blank=True, max_length=64)),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "line",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="records",
                        to="qc.line",
                    ),
                ),
                (
                    "organisation",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.organisation",
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replies",
                        to="scl_qc.record",
                    ),
                ),
                (
                    "plant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="accounts.plant",
                        verbose_name="plant",
                    ),
                ),
            ],
            options={
                "ordering": ["day", "pk"],
            },
        ),
        migrations.CreateModel(
            name="RunningEvaluation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("basis", models.CharField(max_length=200)),
                ("computed_at", models.DateTimeField()),
                ("starts", models.DateTimeField()),
                ("findings", models.JSONField()),
                ("margins", models.JSONField()),
                (
                    "line",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="running_evaluation",
                        to="qc.line",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="SclResult",
            fields=[
                (
                    "sample",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="scl_result",
                        serialize=False,
                        to="qc.sample",
                    ),
                ),
                ("tested_at", models.DateTimeField()),
                ("place", models.BigIntegerField()),
                ("method_version", models.PositiveSmallIntegerField()),
                (
                    "test",
                    models.CharField(
                        choices=[
                            ("bending", "Bending"),
                            ("tension", "Tension"),
                            ("moisture", "Moisture"),
                            ("internal_bond", "Internal bond"),
                            ("wood_failure", "Wood failure"),
                            ("thickness_swell", "Thickness swell"),
                            ("density_gradient", "Density gradient"),
                            ("bending_durability", "Bending durability"),
                            ("nail_durability", "Nail durability"),
                        ],
                        max_length=30,
                    ),
                ),
                ("lot_key", models.CharField(max_length=180)),
                ("is_retest", models.BooleanField()),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("passed", "Passed"),
                            ("failed", "Failed"),
                            ("short", "Too few pieces"),
                        ],
                        max_length=10,
                    ),
                ),
                ("figures", models.JSONField()),
                (
                    "line",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="scl_results",
                        to="qc.line",
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="qc.planversion",
                    ),
                ),
            ],
            options={
                "ordering": ["tested_at", "place"],
            },
        ),
        migrations.CreateModel(
            name="Signature",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("note", models.TextField(blank=True)),
                ("file_digest", models.CharField(max_length=64)),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "evaluation",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="signature",
                        to="scl_qc.evaluation",
                    ),
                ),
                (
                    "issued",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="scl.certifiedvalues",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddConstraint(
            model_name="evaluation",
            constraint=models.UniqueConstraint(
                fields=("line", "number"), name="evaluation_number_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="failure",
            constraint=models.UniqueConstraint(
                fields=("line", "lot_key", "test"), name="failure_once"
            ),
        ),
        migrations.AddIndex(
            model_name="sclresult",
            index=models.Index(fields=["line", "tested_at", "place"], name="scl_result_order"),
        ),
        migrations.AddIndex(
            model_name="sclresult",
            index=models.Index(fields=["line", "lot_key"], name="scl_result_lot"),
        ),
    ]
