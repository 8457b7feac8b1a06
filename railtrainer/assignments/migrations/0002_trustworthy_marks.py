from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("assignments", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="remark",
            name="caveat",
            field=models.CharField(
                blank=True,
                choices=[
                    ("own_rubric", "Own Rubric"),
                    ("differs", "Differs"),
                    ("answer", "Answer"),
                ],
                db_default="",
                max_length=20,
            ),
        ),
    ]
