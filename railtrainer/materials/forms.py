"""What a kind's forms must do for the shared pages."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from railtrainer.accounts.models import User
from railtrainer.imports.reading.mapping import Found
from railtrainer.imports.uploads import mapping_context, read_as_chosen
from railtrainer.materials.kind import Content, FileKind
from railtrainer.materials.models import StoredFile
from railtrainer.materials.uploads import read_upload
from simulators.kernel.errors import InputError


class UploadField(forms.FileField):
    default_error_messages = {"empty": "The file is empty."}


class StoringForm(forms.Form):
    """A form that stores a file: from an upload, from an accepted preview or from a name."""

    def store(self, owner: User) -> StoredFile:
        """Called on a valid form. Raises InputError, having stored nothing."""
        raise NotImplementedError

    def success_message(self) -> str:
        """What to say on the stored file's page, if anything."""
        return ""


class PreviewForm(forms.Form):
    """A form that shows what is in an upload, and stores nothing."""

    def preview(self) -> dict[str, Any]:
        """The context for the kind's preview.html. Called on a valid form. Raises InputError."""
        raise NotImplementedError


class MappedForm(forms.Form):
    """A form that reads its upload as the user has chosen in `parts/file_mapping.html`."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        # How the file was read, and the context for that part. A refused file has them too.
        self.found = Found()
        self.mapping: dict[str, Any] = {}

    def read_as_chosen(
        self,
        read: Callable[..., Content],
        check_size: Callable[[int], None],
        upload: "UploadedFile[bytes]",
        *more: object,
    ) -> Content:
        """For a `clean_<field>`. `read` takes the bytes, then `more`, and the keyword `mapping`."""
        with as_form_error():
            check_size(upload.size or 0)
            outcome = read_as_chosen(read, upload.read(), self.data, *more)
            self.found, self.mapping = outcome.found, mapping_context(outcome, self.data)
            return outcome.result()


def clean_upload(kind: FileKind[Any, Content], upload: "UploadedFile[bytes]") -> Content:
    """For a form's `clean_<field>`, so that the reader's refusal is shown at that field."""
    with as_form_error():
        return read_upload(kind, upload)


@contextmanager
def as_form_error() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise forms.ValidationError(str(error)) from None


def errors_text(form: forms.Form) -> str:
    """For a page that does not show the form's own fields."""
    return " ".join(str(error) for errors in form.errors.values() for error in errors)
