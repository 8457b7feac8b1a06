from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from railtrainer.accounts.access import instructor
from railtrainer.authoring.drafts import is_on_trial, start_publishing


def own_exercise(request: HttpRequest, exercise_id: str) -> HttpResponse:
    exercise = get_object_or_404(instructor(request).own_exercises, pk=exercise_id)
    if request.method == "POST":
        start_publishing(exercise=exercise)
        return redirect("own_exercise", exercise.pk)
    context = {"exercise": exercise, "on_trial": is_on_trial(exercise)}
    return render(request, "authoring/exercise.html", context)
