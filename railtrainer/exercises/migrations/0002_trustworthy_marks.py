from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("exercises", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="ownexercise",
            name="can_be_copied",
            field=models.BooleanField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="ownexercise",
            name="trial_runs",
            field=models.JSONField(blank=True, default=list),
        ),
    ]
