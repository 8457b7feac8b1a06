from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("frames", "0001_initial")]

    operations = [
        migrations.AddField(
            model_name="ownframe",
            name="own_plan",
            field=models.JSONField(blank=True, null=True),
        ),
    ]
