from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from railtrainer.accounts.access import sign_in, signed_in
from railtrainer.accounts.forms import NewAccountForm
from railtrainer.accounts.invitations import open_invitation
from railtrainer.accounts.models import Role


@login_not_required
def set_up(request: HttpRequest, token: str) -> HttpResponse:
    form = NewAccountForm(request.POST or None)
    if form.is_valid():
        with transaction.atomic():
            # Of two people with one link, the one who deletes it has it.
            used, _ = open_invitation(token).delete()
            user = form.create(Role.INSTRUCTOR) if used else None
            transaction.set_rollback(user is None)
        if user:
            sign_in(request, user)
            return redirect("new_course")
    if not open_invitation(token).exists():
        return render(request, "accounts/link_used.html", status=404)
    return render(request, "accounts/set_up.html", {"form": form})


def change_password(request: HttpRequest) -> HttpResponse:
    form = PasswordChangeForm(signed_in(request), request.POST or None)
    form.fields["new_password1"].help_text = NewAccountForm.base_fields["password"].help_text
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        messages.success(request, "Your password is changed.")
        return redirect("home")
    return render(request, "accounts/change_password.html", {"form": form})
