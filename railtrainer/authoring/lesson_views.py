"""An instructor's own lessons."""

from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from railtrainer.accounts.access import instructor, signed_in
from railtrainer.authoring import pictures
from railtrainer.exercises.access import authored_lesson, free_play_choices, lesson_picture
from railtrainer.exercises.models import OwnLesson
from railtrainer.web.editing import EditingForm
from simulators.kernel.errors import InputError


class LessonForm(EditingForm):
    title = forms.CharField(max_length=120)
    summary = forms.CharField(max_length=300, required=False)
    bench = forms.ChoiceField(label="Simulator beside it", choices=free_play_choices)
    markdown = forms.CharField(
        label="Text",
        max_length=100_000,
        widget=forms.Textarea({"rows": 22}),
        help_text="Markdown: ## headings, **bold**, lists, tables and > notes. HTML stays text.",
    )
    is_draft = forms.BooleanField(
        label="Keep it as a draft", required=False, help_text="Students do not see a draft."
    )


class PictureForm(forms.Form):
    picture = forms.FileField(
        label="Add a picture",
        required=False,
        help_text="PNG, JPEG, GIF or WebP, up to 2 MB. Its line is added at the end of the text.",
    )
    description = forms.CharField(
        label="What the picture shows",
        required=False,
        max_length=300,
        help_text="For students who cannot see it.",
    )

    def clean_picture(self) -> bytes:
        upload = self.cleaned_data["picture"]
        data: bytes = upload.read(pictures.LARGEST_PICTURE_BYTES + 1) if upload else b""
        try:
            if data:
                pictures.picture_type(data)
        except InputError as error:
            raise forms.ValidationError(str(error)) from None
        return data

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("picture") and not self.cleaned_data.get("description"):
            self.add_error("description", "Say what the picture shows, and choose it again.")
        return self.cleaned_data


def own_lesson(request: HttpRequest, lesson_id: str | None = None) -> HttpResponse:
    user = instructor(request)
    lesson = authored_lesson(user, lesson_id) if lesson_id else None
    if lesson and "delete" in request.POST:
        lesson.delete()
        return redirect("workshop")
    form = LessonForm(request.POST or None, initial=vars(lesson) if lesson else {})
    picture = PictureForm(request.POST or None, request.FILES or None)
    stored = list(lesson.pictures.defer("data")) if lesson else []
    kept = [each for each in stored if str(each.pk) not in request.POST.getlist("remove_picture")]
    if (
        picture.is_valid()
        and picture.cleaned_data["picture"]
        and len(kept) >= pictures.MOST_PICTURES
    ):
        picture.add_error(
            "picture", f"A lesson can have {pictures.MOST_PICTURES} pictures at most."
        )
    if not (form.is_valid() and picture.is_valid()):
        context = {"form": form, "picture": picture, "lesson": lesson, "pictures": stored}
        return render(request, "authoring/lesson.html", context)
    with transaction.atomic():
        lesson = lesson or user.own_lessons.create(**form.cleaned_data)
        OwnLesson.objects.filter(pk=lesson.pk).update(**form.changes())
        lesson.refresh_from_db()
        for each in set(stored) - set(kept):
            pictures.remove_picture(lesson=lesson, picture=each)
        if data := picture.cleaned_data["picture"]:
            pictures.add_picture(
                lesson=lesson, data=data, description=picture.cleaned_data["description"]
            )
            messages.success(
                request, "The picture is at the end of the text. You can move its line."
            )
            return redirect("own_lesson", lesson.pk)
    if lesson.is_draft:
        messages.info(request, "This lesson is a draft. Only you can see it.")
    return redirect("lesson", lesson.pk)


def show_picture(request: HttpRequest, picture_id: UUID) -> HttpResponse:
    found = lesson_picture(signed_in(request), picture_id)
    return HttpResponse(bytes(found.data), found.content_type)
