"""The owner's pages about platforms, and the link with which a platform registers itself."""

from contextlib import suppress
from typing import Any
from urllib.parse import urljoin

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.templatetags.static import static
from django.views.decorators.csrf import csrf_exempt

from railtrainer.accounts.access import installation_owner
from railtrainer.accounts.codes import unspent
from railtrainer.accounts.invitations import VALID_FOR, new_link_token
from railtrainer.jobs.requests import as_job
from railtrainer.lti import keys
from railtrainer.lti.access import managed_platform
from railtrainer.lti.connection import Connector, PlatformError, noting
from railtrainer.lti.forms import PlatformForm
from railtrainer.lti.framing import frameable_page, public_url, refusal
from railtrainer.lti.launches import fetch_keys
from railtrainer.lti.models import Delivery, Finding, Platform, RegistrationLink
from railtrainer.lti.registering import SCOPES, register


def platforms(request: HttpRequest) -> HttpResponse:
    owner, do, link = installation_owner(request), request.POST.get("do"), ""
    keys.signing_key()
    if do == "invite":
        link = public_url(
            request, "lti_register", new_link_token(RegistrationLink, issued_by=owner)
        )
    elif do in ("rotate", "replace"):
        keys.replace_key(at_once=do == "replace")
        messages.success(request, "The new key is published.")
        return redirect("platforms")
    context = {
        "platforms": Platform.objects.all(),
        "link": link,
        "days": VALID_FOR.days,
        "keys": keys.published_keys(),
        "signing": keys.signing_key(),
        "urls": _own_urls(request),
    }
    return render(request, "lti/platforms.html", context)


@as_job("Checking a platform", when_posted="check")
def platform(request: HttpRequest, platform_id: int | None = None) -> HttpResponse:
    installation_owner(request)
    keys.signing_key()
    found = None if platform_id is None else managed_platform(request, platform_id)
    if found and request.POST.keys() & {"check", "allow", "delete"}:
        return _act(request, found)
    form = PlatformForm(request.POST or None, found)
    if form.is_valid():
        found = found or Platform.objects.create(**form.cleaned_data)
        fresh: dict[str, Any] = (
            {"keys": [], "keys_asked_at": None} if "keys_url" in form.changed_data else {}
        )
        Platform.objects.filter(pk=found.pk).update(**form.changes(), **fresh)
        messages.success(request, "The platform is saved. You can now check it.")
        return redirect("platform", found.pk)
    context: dict[str, Any] = {"platform": found, "form": form, "urls": _own_urls(request)}
    if found:
        latest = {each.about: each for each in found.findings.all()}
        waiting = Delivery.objects.filter(link__platform_course__platform=found).exclude(
            due_at=None
        )
        context |= {
            "findings": [(label, latest.get(about)) for about, label in Finding.About.choices],
            "unknown": [
                each for each in found.unknown_deployments if each not in found.deployments
            ],
            "waiting": waiting.count(),
        }
    return render(request, "lti/platform.html", context)


def _act(request: HttpRequest, found: Platform) -> HttpResponse:
    if "delete" in request.POST:
        found.delete()
        messages.success(request, f"“{found}” is removed. Its classes and their results are kept.")
        return redirect("platforms")
    if (allowed := request.POST.get("allow")) in found.unknown_deployments:
        found.deployments = list(dict.fromkeys([*found.deployments, allowed]))
        found.save(update_fields=["deployments"])
        messages.success(request, "The deployment is allowed. Its links can now be opened.")
    if "check" in request.POST:
        with suppress(PlatformError):
            fetch_keys(found)
        with suppress(PlatformError), noting(found, Finding.About.TOKEN):
            connector = Connector(found)
            connector.forget_tokens()
            connector.get_access_token(SCOPES)
    return redirect("platform", found.pk)


@login_not_required
@csrf_exempt
def registration(request: HttpRequest, token: str) -> HttpResponse:
    """The link is the permission. It is used up only if the registration works."""
    link = unspent(RegistrationLink, token).filter(
        issued_by__is_owner=True, issued_by__is_active=True
    )
    if not link.exists():
        return refusal("This registration link has been used, or it is too old.", 404)
    context = {"configuration_url": request.GET.get("openid_configuration", "")}
    if request.method == "POST" and context["configuration_url"]:
        try:
            made = register(
                configuration_url=context["configuration_url"],
                token=request.GET.get("registration_token", ""),
                own_urls=_own_urls(request),
            )
        except PlatformError as error:
            return frameable_page("register", context | {"problem": str(error)})
        link.delete()
        with suppress(PlatformError):
            fetch_keys(made)
        return frameable_page("registered", {"platform": made})
    return frameable_page("register", context)


def _own_urls(request: HttpRequest) -> dict[str, str]:
    urls = {name: public_url(request, f"lti_{name}") for name in ("login", "launch", "keys")}
    return urls | {"logo": urljoin(urls["launch"], static("signal.svg"))}
