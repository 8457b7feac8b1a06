from typing import Any

from django.db import migrations


def note_the_first_revision(apps: Any, schema_editor: Any) -> None:
    runs = apps.get_model("runs", "Run").objects.using(schema_editor.connection.alias)
    runs.filter(score__isnull=False, core_revision=None).update(core_revision=1)


class Migration(migrations.Migration):
    dependencies = [("runs", "0002_trustworthy_marks")]

    operations = [migrations.RunPython(note_the_first_revision, migrations.RunPython.noop)]
