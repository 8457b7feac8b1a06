import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Job",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("title", models.CharField(max_length=200)),
                ("key", models.CharField(blank=True, max_length=100)),
                (
                    "lane",
                    models.CharField(
                        choices=[
                            ("quick", "Quick"),
                            ("files", "Files"),
                            ("proofs", "Proofs"),
                            ("marking", "Marking"),
                        ],
                        max_length=10,
                    ),
                ),
                ("host", models.CharField(max_length=255)),
                ("asked_at", models.DateTimeField()),
                ("lease_ends_at", models.DateTimeField()),
                ("place", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("done", models.PositiveIntegerField(default=0)),
                ("total", models.PositiveIntegerField(default=0)),
                ("can_be_cancelled", models.BooleanField(default=True)),
                ("is_cancelled", models.BooleanField(default=False)),
                (
                    "owner",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("host", "lane", "place"), name="one_job_in_a_place"
                    )
                ],
            },
        ),
    ]
