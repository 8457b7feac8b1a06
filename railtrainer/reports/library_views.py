from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from railtrainer.accounts.access import signed_in
from railtrainer.exercises.access import own_lessons_for
from railtrainer.exercises.glossary import GENERAL, terms_of
from railtrainer.reports.course_progress import course_progress
from simulators.registry import SIMULATORS


def library(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    context = {
        "courses": course_progress(user),
        "own_lessons": own_lessons_for(user).defer("markdown"),
    }
    return render(request, "exercises/library.html", context)


def glossary(request: HttpRequest) -> HttpResponse:
    parts = [("Signalling in general", terms_of(GENERAL))]
    parts += [(each.title, terms_of(each.name)) for each in SIMULATORS.values()]
    return render(request, "exercises/glossary.html", {"parts": parts})
