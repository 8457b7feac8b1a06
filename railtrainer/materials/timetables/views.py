"""Showing and editing timetables."""

from typing import Any

from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import signed_in
from railtrainer.materials.timetables.access import own_booking, own_timetable
from railtrainer.materials.timetables.editing import append_trains, change_train, create_timetable
from railtrainer.materials.timetables.forms import NameForm, TrainForm, WorkForm
from railtrainer.materials.timetables.listing import export_rows, listing
from railtrainer.materials.timetables.models import Timetable
from railtrainer.web.downloads import csv_download
from simulators.kernel.errors import InputError


def timetables(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    form = NameForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            created = create_timetable(owner=user, name=form.cleaned_data["name"])
            return redirect("timetable", created.pk)
        except InputError as error:
            form.add_error(None, str(error))
    own = user.timetables.annotate(size=Count("bookings")).order_by("name", "pk")
    return render(request, "timetables/list.html", {"timetables": own, "form": form})


def timetable(request: HttpRequest, timetable_id: int) -> HttpResponse:
    found = own_timetable(signed_in(request), timetable_id)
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
    posted = request.POST if request.method == "POST" else None
    form = TrainForm(posted, initial=TrainForm.initial_for(booking.train), auto_id="change_%s")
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
    booking.delete()
    undo = TrainForm(initial=TrainForm.initial_for(booking.train))
    news = f"{booking.number} was deleted. To undo that, press Add."
    return _changed(request, booking.timetable, news, new_train=undo)


@require_POST
def rename(request: HttpRequest, timetable_id: int) -> HttpResponse:
    found, form = own_timetable(signed_in(request), timetable_id), NameForm(request.POST)
    if form.is_valid():
        found.name = form.cleaned_data["name"]
        found.save(update_fields=["name"])
    else:
        messages.error(request, "A timetable's name has 1 to 80 characters.")
    return redirect("timetable", found.pk)


@require_POST
def delete(request: HttpRequest, timetable_id: int) -> HttpResponse:
    found = own_timetable(signed_in(request), timetable_id)
    found.delete()
    messages.success(request, f"“{found.name}” was deleted.")
    return redirect("timetables")


def export(request: HttpRequest, timetable_id: int) -> HttpResponse:
    found = own_timetable(signed_in(request), timetable_id)
    return csv_download(found.name, export_rows(found.trains()))


def _changed(request: HttpRequest, found: Timetable, news: str, **context: Any) -> HttpResponse:
    if getattr(request, "htmx", False):
        return _sheet(request, found, news=news, **context)
    return redirect("timetable", found.pk)


def _sheet(request: HttpRequest, found: Timetable, **context: Any) -> HttpResponse:
    bookings = list(found.bookings.all())
    shown = listing([each.train for each in bookings], [each.pk for each in bookings])
    shown |= {"timetable": found, "new_train": TrainForm(), "work": WorkForm()}
    name = "sheet" if getattr(request, "htmx", False) else "timetable"
    return render(request, f"timetables/{name}.html", shown | context)
