"""The way in from a platform: its login request, its signed token, and signing the person in.

A browser sends no cookie with a form from another site. So the token is checked first, and a
redirect then brings the cookie which shows that this same browser began the launch.
"""

import secrets
from urllib.parse import urlencode

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.csrf import csrf_exempt

from railtrainer.accounts.access import sign_in
from railtrainer.accounts.codes import hashed
from railtrainer.accounts.forms import SignInForm
from railtrainer.accounts.guessing import TooManyGuessesError
from railtrainer.accounts.models import Role, User
from railtrainer.lti import keys, launches, people
from railtrainer.lti.access import LAUNCH_LASTS, recent_launches
from railtrainer.lti.claims import Claims, role_in_class
from railtrainer.lti.framing import frameable_page, is_in_a_frame, public_url, refusal
from railtrainer.lti.launches import AGAIN, RefusedError, claims_of
from railtrainer.lti.links import linked_course
from railtrainer.lti.models import Identity, Launch

COOKIE = "launch"
LOGIN_FIELDS = ("iss", "client_id", "lti_deployment_id", "login_hint", "lti_message_hint")
NOT_FOR_STUDENTS = "This page is for the course's instructors, and you are not one of them."
NO_ROLE = "You are not a student, an instructor or an assistant in this course."


@login_not_required
def key_set(request: HttpRequest) -> HttpResponse:
    return JsonResponse(keys.key_set())


@login_not_required
@csrf_exempt
def login(request: HttpRequest) -> HttpResponse:
    asked = request.POST or request.GET
    try:
        platform = launches.platform_named(asked)
    except RefusedError as error:
        return refusal(error)
    if is_in_a_frame(request):
        # Cookies do not work in a frame, so the launch goes on in a window of its own.
        frame = secrets.token_hex(16)
        again = {name: asked[name] for name in LOGIN_FIELDS if name in asked} | {"frame": frame}
        return frameable_page("new_window", {"query": urlencode(again), "frame": frame})
    secret = request.COOKIES.get(COOKIE) or secrets.token_hex(16)
    reply_to = public_url(request, "lti_launch")
    response = HttpResponseRedirect(
        launches.begin(platform, asked, reply_to=reply_to, secret=secret)
    )
    response.set_cookie(
        COOKIE,
        secret,
        max_age=LAUNCH_LASTS,
        path="/lti/",
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )
    return response


@login_not_required
@csrf_exempt
def launch(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        return refusal("This address works only as a link in a course on your learning platform.")
    try:
        accepted = launches.accept(request.POST)
    except RefusedError as error:
        return refusal(error)
    return HttpResponseRedirect(reverse("lti_enter", args=[accepted.pk]), status=303)


@login_not_required
def enter(request: HttpRequest, launch_id: str) -> HttpResponse:
    """A launch signs someone in once, so Back does not sign them in again on a shared machine."""
    unused = recent_launches().filter(pk=launch_id, user=None)
    if not (found := unused.first()):
        return refusal(f"It has been used already, or it is too old. {AGAIN}")
    if found.browser_hash != hashed(request.COOKIES.get(COOKIE, "")):
        return refusal(f"It was begun in another browser, or this one blocks cookies. {AGAIN}")
    claims = claims_of(found)
    role = role_in_class(claims.roles)
    if claims.picking and role != Role.INSTRUCTOR:
        return refusal(NOT_FOR_STUDENTS)
    if claims.context and role is None:
        return refusal(NO_ROLE)
    identity = people.identity_of(found.platform.issuer, claims.member)
    if identity is None:
        identity_or_question = _first_visit(request, found, claims, role)
        if isinstance(identity_or_question, HttpResponse):
            return identity_or_question
        identity = identity_or_question
    if not identity.owner.is_active:
        return refusal("Your Railtrainer account has been stopped.")
    if unused.update(user=identity.owner):
        sign_in(request, identity.owner)
    return redirect("lti_arrive", launch_id)


def _first_visit(
    request: HttpRequest, found: Launch, claims: Claims, role: Role | None
) -> Identity | HttpResponse:
    """Only its password links an account. Who is signed in, or an address, proves nothing."""
    issuer, member = found.platform.issuer, claims.member
    if "new" in request.POST or not _may_have_an_account(request, found, claims, role):
        return people.add_identity(issuer=issuer, member=member)
    form = SignInForm(request, request.POST or None)
    try:
        if form.is_valid():
            user = form.get_user()
            if not user.identities.filter(issuer=issuer).exists():
                return people.add_identity(issuer=issuer, member=member, user=user)
            form.add_error(None, "That account belongs to someone else on this platform.")
    except TooManyGuessesError:
        return render(request, "accounts/locked_out.html", {"is_own": True}, status=429)
    context = {"form": form, "name": member.full_name, "platform": found.platform}
    return render(request, "lti/first_visit.html", context)


def _may_have_an_account(
    request: HttpRequest, found: Launch, claims: Claims, role: Role | None
) -> bool:
    issuer, user = found.platform.issuer, request.user
    is_signed_in = isinstance(user, User) and user.has_usable_password()
    if role != Role.STUDENT or is_signed_in or request.method == "POST":
        return True
    linked = linked_course(found.platform, claims)
    classmates = people.students_not_linked(linked.course, issuer) if linked else []
    return people.may_be_one_of(claims.member, classmates)
