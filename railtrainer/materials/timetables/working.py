"""Taking a stored timetable to the simulator."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import instructor, signed_in
from railtrainer.authoring.drafts import create_draft, start_publishing
from railtrainer.materials.timetables import shifts
from railtrainer.materials.timetables.access import own_timetable
from railtrainer.materials.timetables.forms import ShiftForm, WorkForm
from railtrainer.runs.attempts import start_unassigned
from simulators.kernel.errors import InputError
from simulators.station.timetable import Train, short_time


@require_POST
def work(request: HttpRequest, timetable_id: int) -> HttpResponse:
    user, form = signed_in(request), WorkForm(request.POST)
    found = own_timetable(user, timetable_id)
    try:
        if not form.is_valid():
            raise InputError(" ".join(str(errors[0]) for errors in form.errors.values()))
        trains = shifts.trains_between(found.trains(), form.cleaned_data["start"] or 0, None)
        way = form.cleaned_data["way"]
        document = shifts.free_play(key=found.pk, name=found.name, trains=trains, way=way)
        return redirect("run", start_unassigned(user=user, document=document).pk)
    except InputError as error:
        messages.error(request, str(error))
        return redirect("timetable", found.pk)


def shift(request: HttpRequest, timetable_id: int) -> HttpResponse:
    user = instructor(request)
    found = own_timetable(user, timetable_id)
    trains = found.trains()
    initial = {"title": f"A shift at {found.name}", **_busiest_hour(trains)}
    form = ShiftForm(request.POST if request.method == "POST" else None, initial=initial)
    if form.is_valid():
        asked = form.cleaned_data
        try:
            document = shifts.graded_shift(
                title=asked["title"],
                name=found.name,
                trains=shifts.trains_between(trains, asked["start"], asked["end"]),
                disrupted=asked["running"] == "disrupted",
            )
            exercise = create_draft(owner=user, document=document)
            start_publishing(exercise=exercise)
            return redirect("own_exercise", exercise.pk)
        except InputError as error:
            form.add_error(None, str(error))
    return render(request, "timetables/shift.html", {"timetable": found, "form": form})


def _busiest_hour(trains: tuple[Train, ...]) -> dict[str, str]:
    """Or the busiest stretch that has enough trains, where no hour has."""
    times = [train.arrival_s for train in trains]
    stretches = []
    for place, first_s in enumerate(times):
        following = times[place : place + shifts.MOST_TRAINS]
        within = sum(time_s < first_s + 3600 for time_s in following)
        stretch = following[: max(within, shifts.ENOUGH_TRAINS)]
        stretches.append([each for each in stretch if each < first_s + 3 * 3600])
    best = max(stretches, key=lambda each: (len(each), each[0] - each[-1]), default=None)
    return {"start": short_time(best[0]), "end": short_time(best[-1])} if best else {}
