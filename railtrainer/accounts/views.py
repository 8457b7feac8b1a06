from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm
from django.contrib.auth.views import LoginView
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from railtrainer.accounts.access import sign_in, signed_in
from railtrainer.accounts.codes import tidied, unspent
from railtrainer.accounts.forms import NewAccountForm, SignInForm, SlipForm
from railtrainer.accounts.guessing import Guesser, TooManyGuessesError
from railtrainer.accounts.models import Invitation, Role, Slip, User


class SignInView(LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm
    redirect_authenticated_user = True

    def post(self, request: HttpRequest, *arguments: Any, **route: Any) -> HttpResponse:
        try:
            return super().post(request, *arguments, **route)
        except TooManyGuessesError:
            return render(request, "accounts/locked_out.html", {"is_own": True}, status=429)


def create_instructor(
    request: HttpRequest,
    invitation: QuerySet[Any],
    then: Callable[[User], HttpResponse],
    *,
    role: Role = Role.INSTRUCTOR,
    **context: Any,
) -> HttpResponse:
    """The page behind any link that makes an instructor or an assistant."""
    form = NewAccountForm(request.POST or None)
    if form.is_valid():
        with transaction.atomic():
            # Of two people with one link, the one who deletes it has it.
            used, _ = invitation.delete()
            if user := form.create(role) if used else None:
                sign_in(request, user)
                return then(user)
            transaction.set_rollback(True)
    if not invitation.exists():
        return render(request, "accounts/link_used.html", status=404)
    return render(request, "accounts/set_up.html", {"form": form, **context})


@login_not_required
def set_up(request: HttpRequest, token: str) -> HttpResponse:
    def begin(user: User) -> HttpResponse:
        if not User.objects.filter(is_owner=True, is_active=True).exists():
            User.objects.filter(pk=user.pk).update(is_owner=True)
        return redirect("new_course")

    return create_instructor(request, unspent(Invitation, token), begin)


@login_not_required
def use_slip(request: HttpRequest) -> HttpResponse:
    form = SlipForm(request.POST or None)
    if form.is_valid():
        slips = unspent(Slip, tidied(form.cleaned_data["code"]))
        try:
            slip = Guesser(request, "slip").attempt(slips.select_related("user").first)
        except TooManyGuessesError as error:
            form.add_error("code", str(error))
        else:
            if slip and slip.user.is_active and slips.delete()[0]:
                slip.user.set_password(form.cleaned_data["password"])
                slip.user.save(update_fields=["password"])
                sign_in(request, slip.user)
                messages.success(request, f"From now on, sign in as {slip.user.username}.")
                return redirect("home")
            form.add_error("code", "No slip has that code. It may have been used, or replaced.")
    return render(request, "accounts/slip.html", {"form": form})


def change_password(request: HttpRequest) -> HttpResponse:
    if signed_in(request).stands_in_for_id:
        raise Http404
    form = PasswordChangeForm(signed_in(request), request.POST or None)
    form.fields["new_password1"].help_text = NewAccountForm.base_fields["password"].help_text
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        messages.success(request, "Your password is changed.")
        return redirect("home")
    return render(request, "accounts/change_password.html", {"form": form})
