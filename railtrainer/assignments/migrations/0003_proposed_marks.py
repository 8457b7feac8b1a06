import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    """Only the model's name changes. Its table stays as it is."""

    dependencies = [("assignments", "0002_trustworthy_marks")]

    operations = [
        migrations.SeparateDatabaseAndState(
            state_operations=[
                migrations.AlterModelTable("remark", "assignments_remark"),
                migrations.RenameModel("Remark", "ProposedMarks"),
                migrations.AlterField(
                    "proposedmarks",
                    "regrade",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="proposed_marks",
                        related_query_name="remarks",
                        to="assignments.regrade",
                    ),
                ),
            ]
        )
    ]
