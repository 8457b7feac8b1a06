"""The declaration of a kind of stored file."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from django.db.models import QuerySet
from django.http import HttpResponse

from railtrainer.imports.reading import sheets
from railtrainer.materials.models import StoredFile

File = TypeVar("File", bound=StoredFile)
Content = TypeVar("Content")


@dataclass(kw_only=True)
class FileKind(Generic[File, Content]):
    """`File` is the kind's model, and `Content` is what its reader makes of an upload."""

    model: type[File]
    # How many one user may keep.
    limit: int

    # What the pages call it.
    noun: str
    plural: str
    list_title: str

    # The names of its routes, and of the part of a route that holds a file's id.
    list_route: str
    page_route: str
    delete_route: str
    id_parameter: str

    # Takes the file's bytes, and then any choices of the user's. Both raise InputError.
    # The reader runs in a capped process, so it must need no Django.
    read: Callable[..., Content]
    check_size: Callable[[int], None] = sheets.check_size

    # Narrows a query to what the list shows, so that the list loads no file's content.
    for_list: Callable[[QuerySet[File]], QuerySet[File]]
    # Takes the stored file, and then the other parts of the export's route, by name.
    export: Callable[..., HttpResponse]

    def template(self, name: str) -> str:
        """A kind's templates are in the folder that has its app's name."""
        return f"{self.model._meta.app_label}/{name}.html"
