from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("timetables", "0001_initial")]

    operations = [
        migrations.AlterField(
            model_name="booking", name="number", field=models.CharField(max_length=255)
        ),
    ]
