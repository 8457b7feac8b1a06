from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import any_account, installation_owner
from railtrainer.accounts.invitations import VALID_FOR, invite_instructor
from railtrainer.accounts.models import Role, User
from railtrainer.courses.models import Status
from railtrainer.installation.accounts import reset_password, set_active, set_owner
from railtrainer.jobs.requests import as_job
from railtrainer.serving.backups import BackupError, back_up_beside_the_data
from railtrainer.serving.daily_backups import check_there_is_room
from railtrainer.teaching.personal_data import personal_data_download
from railtrainer.teaching.privacy_views import erasing_page
from railtrainer.web.downloads import download

MOST_FOUND = 50
# A download is held whole in memory.
LARGEST_DOWNLOAD_BYTES = 300_000_000


def installation(request: HttpRequest) -> HttpResponse:
    owner = installation_owner(request)
    if "invite" in request.POST:
        path = reverse("set_up", args=[invite_instructor(by=owner)])
        return _page(request, link=request.build_absolute_uri(path))
    return _page(request)


def _page(request: HttpRequest, **context: Any) -> HttpResponse:
    people = User.objects.filter(stands_in_for=None, merged_into=None).order_by("name", "pk")
    classes = Count("memberships", filter=Q(memberships__status=Status.ACTIVE))
    wanted = request.GET.get("q", "").strip()[:200]
    found = people.filter(Q(name__icontains=wanted) | Q(username__icontains=wanted))
    stats = {name: path.stat() for name, path in _backups().items()}
    context |= {
        "instructors": people.filter(role=Role.INSTRUCTOR).annotate(classes=classes),
        "wanted": wanted,
        "found": found.annotate(classes=classes)[:MOST_FOUND] if wanted else [],
        "backups": sorted(
            (
                (datetime.fromtimestamp(s.st_mtime, UTC), name, s.st_size)
                for name, s in stats.items()
            ),
            reverse=True,
        ),
        "largest_download": LARGEST_DOWNLOAD_BYTES,
        "daily_backups": settings.DAILY_BACKUPS,
        "days": VALID_FOR.days,
    }
    return render(request, "installation/installation.html", context)


@require_POST
def change_account(request: HttpRequest, user_id: int) -> HttpResponse:
    """An owner cannot change their own account here, so there is always an owner left."""
    owner = installation_owner(request)
    person = any_account(owner, user_id)
    match None if person == owner else request.POST.get("do"):
        case "stop" | "allow" as do:
            set_active(user=person, is_active=do == "allow")
            messages.success(
                request, f"{person} {'can' if person.is_active else 'cannot'} sign in."
            )
        case "promote" | "demote" as do if person.is_instructor:
            set_owner(user=person, is_owner=do == "promote")
            messages.success(
                request, f"{person} is {'now' if do == 'promote' else 'no longer'} an owner."
            )
        case "reset":
            slip = {"person": person, "code": reset_password(user=person, by=owner)}
            return _page(
                request, slip=slip | {"url": request.build_absolute_uri(reverse("use_slip"))}
            )
        case _:
            messages.error(
                request, "Nothing was changed. Only another owner can change your account."
            )
    return redirect("installation")


@as_job("Exporting a person's data")
def account_data(request: HttpRequest, user_id: int) -> HttpResponse:
    return personal_data_download(any_account(installation_owner(request), user_id))


@as_job("Erasing a person's data", when_posted="confirmation")
def erase_account(request: HttpRequest, user_id: int) -> HttpResponse:
    person = any_account(installation_owner(request), user_id)
    return erasing_page(request, person, {}) or redirect("installation")


@as_job("Working on a backup")
@require_POST
def backups(request: HttpRequest) -> HttpResponse:
    """Make one, or download or delete the one that is named."""
    installation_owner(request)
    do, path = request.POST.get("do"), _backups().get(request.POST.get("name", ""))
    if do == "make":
        try:
            check_there_is_room()
            messages.success(
                request, f"The backup {back_up_beside_the_data('manual').name} is made."
            )
        except BackupError as error:
            messages.error(request, f"No backup was made: {error}")
    elif path is None:
        messages.error(
            request, "There is no such backup. It may have been replaced by a newer one."
        )
    elif do == "delete":
        path.unlink()
        messages.success(request, f"The backup {path.name} is deleted.")
    elif path.stat().st_size <= LARGEST_DOWNLOAD_BYTES:
        return download(path.name, path.read_bytes(), "application/vnd.sqlite3")
    else:
        messages.error(request, "That backup is too large to download. Copy it from the server.")
    return redirect("installation")


def _backups() -> dict[str, Path]:
    return {path.name: path for path in (settings.DATA_DIR / "backups").glob("*.sqlite3")}
