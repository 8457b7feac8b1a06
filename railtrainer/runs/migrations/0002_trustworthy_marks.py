import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("courses", "0001_initial"),
        ("runs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="SavedReplay",
            fields=[
                (
                    "run",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="runs.run",
                    ),
                ),
                ("data", models.BinaryField()),
                ("differs", models.BooleanField(default=False)),
            ],
        ),
        migrations.AddField(
            model_name="run",
            name="core_revision",
            field=models.PositiveSmallIntegerField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="run",
            name="has_saved_replay",
            field=models.BooleanField(db_default=False, default=False),
        ),
        migrations.AlterField(
            model_name="run",
            name="mode",
            field=models.CharField(
                choices=[
                    ("free", "Free play"),
                    ("practice", "Practice"),
                    ("exam", "Exam"),
                    ("recording", "Recording"),
                    ("trial", "Trial"),
                ],
                max_length=20,
            ),
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(
                condition=models.Q(("has_saved_replay", False), ("score__isnull", False)),
                fields=["finished_at"],
                name="replays_to_save",
            ),
        ),
    ]
