"""An instructor's own lessons."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from railtrainer.accounts.access import instructor
from railtrainer.exercises.access import authored_lesson, free_play_choices
from railtrainer.exercises.models import OwnLesson


class LessonForm(forms.Form):
    title = forms.CharField(max_length=120)
    summary = forms.CharField(max_length=300, required=False)
    bench = forms.ChoiceField(label="Simulator beside it", choices=free_play_choices)
    markdown = forms.CharField(
        label="Text",
        max_length=100_000,
        widget=forms.Textarea({"rows": 22}),
        help_text="Markdown: ## headings, **bold**, lists, tables and > notes. HTML stays text.",
    )


def own_lesson(request: HttpRequest, lesson_id: str | None = None) -> HttpResponse:
    user = instructor(request)
    lesson = authored_lesson(user, lesson_id) if lesson_id else None
    if lesson and "delete" in request.POST:
        lesson.delete()
        return redirect("workshop")
    form = LessonForm(request.POST or None, initial=vars(lesson) if lesson else {})
    if not form.is_valid():
        return render(request, "authoring/lesson.html", {"form": form, "lesson": lesson})
    if lesson:
        OwnLesson.objects.filter(pk=lesson.pk).update(**form.cleaned_data)
    return redirect("lesson", (lesson or user.own_lessons.create(**form.cleaned_data)).pk)
