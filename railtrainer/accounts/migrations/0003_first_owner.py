"""The first instructor, who was set up from the server's own link, owns the installation."""

from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def make_first_owner(apps: Apps, editor: BaseDatabaseSchemaEditor) -> None:
    users = apps.get_model("accounts", "User").objects.using(editor.connection.alias)
    instructors = users.filter(role="instructor", is_active=True, is_sample=False)
    if first := instructors.order_by("pk").first():
        users.filter(pk=first.pk).update(is_owner=True)


class Migration(migrations.Migration):
    dependencies = [("accounts", "0002_a_whole_term")]

    operations = [migrations.RunPython(make_first_owner, migrations.RunPython.noop)]
