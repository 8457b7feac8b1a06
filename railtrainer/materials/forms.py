"""What a kind's forms must do for the shared pages."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from railtrainer.accounts.models import User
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


def clean_upload(kind: FileKind[Any, Content], upload: "UploadedFile[bytes]") -> Content:
    """For a form's `clean_<field>`, so that the reader's refusal is shown at that field."""
    try:
        return read_upload(kind, upload)
    except InputError as error:
        raise forms.ValidationError(str(error)) from None


def errors_text(form: forms.Form) -> str:
    """For a page that does not show the form's own fields."""
    return " ".join(str(error) for errors in form.errors.values() for error in errors)
