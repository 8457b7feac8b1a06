"""The pages that all kinds share. A kind's urls.py calls the `..._view` functions to make its own.

A file comes in by one of two ways. The form on the list stores it at once. Or a preview shows it
first and carries its content in a second form, which stores it when the user accepts.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from railtrainer.accounts.access import signed_in
from railtrainer.jobs.requests import as_job
from railtrainer.materials.access import own_file, own_files
from railtrainer.materials.forms import PreviewForm, StoringForm, errors_text
from railtrainer.materials.kind import FileKind
from railtrainer.materials.models import StoredFile
from railtrainer.materials.storing import delete_file
from simulators.kernel.errors import InputError

AnyKind = FileKind[Any, Any]
AnyForm = TypeVar("AnyForm", bound=forms.Form)
View = Callable[..., HttpResponse]


def list_view(kind: AnyKind, form_class: type[StoringForm], **context: object) -> View:
    """The kind's list.html: the user's files, and a form that adds one."""

    def list_files(request: HttpRequest) -> HttpResponse:
        form = form_for(request, form_class)
        if response := _store(request, kind, form):
            return response
        files = kind.for_list(own_files(kind, signed_in(request)))
        shown = {"kind": kind, "files": files, "form": form}
        return render(request, kind.template("list"), shown | context)

    return list_files


def preview_view(kind: AnyKind, form_class: type[PreviewForm]) -> View:
    """The kind's import.html, or for htmx only the preview.html in it."""

    def preview(request: HttpRequest) -> HttpResponse:
        form = form_for(request, form_class)
        context: dict[str, Any] = {"kind": kind, "files": own_files(kind, signed_in(request))}
        try:
            context |= form.preview() if form.is_valid() else {"error": errors_text(form)}
        except InputError as error:
            context["error"] = str(error)
        return render(request, kind.template("preview" if by_htmx(request) else "import"), context)

    return preview


def accept_preview_view(kind: AnyKind, form_class: type[StoringForm]) -> View:
    @require_POST
    def accept_preview(request: HttpRequest) -> HttpResponse:
        form = form_class(request.POST)
        if response := _store(request, kind, form):
            return response
        return render(request, "materials/not_stored.html", {"error": errors_text(form)})

    return accept_preview


def export_view(kind: AnyKind) -> View:
    @as_job(f"Exporting a {kind.noun}")
    def export(request: HttpRequest, **route: Any) -> HttpResponse:
        file = own_file(kind, signed_in(request), route.pop(kind.id_parameter))
        return kind.export(file, **route)

    return export


def delete_view(kind: AnyKind) -> View:
    @require_POST
    def delete(request: HttpRequest, **route: Any) -> HttpResponse:
        file = own_file(kind, signed_in(request), route[kind.id_parameter])
        delete_file(file=file)
        messages.success(request, f"“{file.name}” was deleted.")
        return redirect(kind.list_route)

    return delete


def file_page(
    request: HttpRequest, kind: AnyKind, file: StoredFile, context: dict[str, Any]
) -> HttpResponse:
    """The kind's file.html, with what the kind shows of its content."""
    return render(request, kind.template("file"), context | {"kind": kind, "file": file})


def back_to_file(
    request: HttpRequest, kind: AnyKind, file: StoredFile, problem: str
) -> HttpResponse:
    messages.error(request, problem)
    return redirect(kind.page_route, file.pk)


def form_for(request: HttpRequest, form_class: type[AnyForm], **options: Any) -> AnyForm:
    """The form with what was posted, or a new one if nothing was."""
    if request.method == "POST":
        return form_class(request.POST, request.FILES, **options)
    return form_class(**options)


def by_htmx(request: HttpRequest) -> bool:
    return bool(getattr(request, "htmx", False))


def _store(request: HttpRequest, kind: AnyKind, form: StoringForm) -> HttpResponse | None:
    """Go to the stored file's page. If nothing was stored, the form's errors say why."""
    if not form.is_valid():
        return None
    try:
        file = form.store(signed_in(request))
    except InputError as error:
        form.add_error(None, str(error))
        return None
    if message := form.success_message():
        messages.success(request, message)
    page = reverse(kind.page_route, args=[file.pk])
    return HttpResponseClientRedirect(page) if by_htmx(request) else redirect(page)
