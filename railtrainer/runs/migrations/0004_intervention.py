import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    """Only the model's name changes. Its table stays as it is."""

    dependencies = [("runs", "0003_first_core_revision")]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.AlterModelTable("order", "runs_order"),
                migrations.RenameModel("Order", "Intervention"),
                migrations.AlterField(
                    "intervention",
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="interventions",
                        related_query_name="orders",
                        to="runs.run",
                    ),
                ),
            ]
        )
    ]
