"""Showing and editing timetables."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import signed_in
from railtrainer.materials.access import own_file
from railtrainer.materials.timetables.access import own_booking
from railtrainer.materials.timetables.forms import ChangeTrainForm, RenameForm, TrainForm, WorkForm
from railtrainer.materials.timetables.kind import TIMETABLE_KIND
from railtrainer.materials.timetables.models import Timetable
from railtrainer.materials.timetables.storing import (
    append_trains,
    change_train,
    delete_booking,
    rename_timetable,
)
from railtrainer.materials.timetables.train_rows import trains_context
from railtrainer.materials.views import back_to_file, by_htmx, file_page, form_for
from railtrainer.web.editing import STALE
from simulators.kernel.errors import InputError


def timetable(request: HttpRequest, timetable_id: int) -> HttpResponse:
    found = own_file(TIMETABLE_KIND, signed_in(request), timetable_id)
    if request.method != "POST":
        return _sheet(request, found)
    form = TrainForm(request.POST)
    if form.is_valid():
        try:
            append_trains(timetable=found, trains=[form.train()])
            return _changed(request, found, f"{form.train().number} was added.", adding=True)
        except InputError as error:
            form.add_error(None, str(error))
    return _sheet(request, found, new_train=form, adding=True)


def train(request: HttpRequest, timetable_id: int, booking_id: int) -> HttpResponse:
    booking = own_booking(signed_in(request), timetable_id, booking_id)
    stored = TrainForm.initial_for(booking.train)
    form = form_for(request, ChangeTrainForm, initial=stored, auto_id="change_%s")
    if form.is_valid():
        try:
            change_train(booking=booking, train=form.train())
            return _changed(request, booking.timetable, f"{form.train().number} was changed.")
        except InputError as error:
            form.add_error(None, str(error))
    return _sheet(request, booking.timetable, changing=booking.pk, changed_train=form)


@require_POST
def delete_train(request: HttpRequest, timetable_id: int, booking_id: int) -> HttpResponse:
    booking = own_booking(signed_in(request), timetable_id, booking_id)
    delete_booking(booking=booking)
    undo = TrainForm(initial=TrainForm.initial_for(booking.train))
    confirmation = f"{booking.number} was deleted. To undo that, press Add."
    return _changed(request, booking.timetable, confirmation, new_train=undo)


@require_POST
def rename(request: HttpRequest, timetable_id: int) -> HttpResponse:
    found = own_file(TIMETABLE_KIND, signed_in(request), timetable_id)
    form = RenameForm(request.POST, initial={"name": found.name})
    if not form.is_valid():
        is_stale = form.has_error("name", STALE)
        problem = (
            str(form.errors["name"][0])
            if is_stale
            else "A timetable's name has 1 to 80 characters."
        )
        return back_to_file(request, TIMETABLE_KIND, found, problem)
    rename_timetable(timetable=found, name=form.cleaned_data["name"])
    return redirect("timetable", found.pk)


def _changed(
    request: HttpRequest, found: Timetable, confirmation: str, **context: Any
) -> HttpResponse:
    if by_htmx(request):
        return _sheet(request, found, confirmation=confirmation, **context)
    return redirect("timetable", found.pk)


def _sheet(request: HttpRequest, found: Timetable, **context: Any) -> HttpResponse:
    bookings = list(found.bookings.all())
    shown = trains_context([each.train for each in bookings], [each.pk for each in bookings])
    shown |= {"timetable": found, "new_train": TrainForm(), "work": WorkForm()} | context
    shown["renaming"] = RenameForm(initial={"name": found.name})
    if by_htmx(request):
        return render(request, "timetables/sheet.html", shown)
    return file_page(request, TIMETABLE_KIND, found, shown)
