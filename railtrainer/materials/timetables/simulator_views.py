"""Taking a stored timetable to the simulator."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import instructor, signed_in
from railtrainer.materials.access import own_file
from railtrainer.materials.forms import errors_text
from railtrainer.materials.timetables import shifts
from railtrainer.materials.timetables.forms import ShiftForm, WorkForm
from railtrainer.materials.timetables.kind import TIMETABLE_KIND
from railtrainer.materials.to_simulator import open_run, publish_exercise
from railtrainer.materials.views import back_to_file, form_for
from simulators.kernel.errors import InputError
from simulators.station.trains.timetable import Train, short_time


@require_POST
def work(request: HttpRequest, timetable_id: int) -> HttpResponse:
    found = own_file(TIMETABLE_KIND, signed_in(request), timetable_id)
    form = WorkForm(request.POST)
    try:
        if not form.is_valid():
            raise InputError(errors_text(form))
        trains = shifts.trains_between(found.trains(), form.cleaned_data["start"] or 0, None)
        way = form.cleaned_data["way"]
        document = shifts.free_play(key=found.pk, name=found.name, trains=trains, way=way)
        return open_run(found, document)
    except InputError as error:
        return back_to_file(request, TIMETABLE_KIND, found, str(error))


def shift(request: HttpRequest, timetable_id: int) -> HttpResponse:
    found = own_file(TIMETABLE_KIND, instructor(request), timetable_id)
    trains = found.trains()
    initial = {"title": f"A shift at {found.name}", **_busiest_hour(trains)}
    form = form_for(request, ShiftForm, initial=initial)
    if form.is_valid():
        asked = form.cleaned_data
        try:
            document = shifts.graded_shift(
                title=asked["title"],
                name=found.name,
                trains=shifts.trains_between(trains, asked["start"], asked["end"]),
                disrupted=asked["running"] == "disrupted",
            )
            return publish_exercise(found, document)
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
