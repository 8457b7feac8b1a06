from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import signed_in
from railtrainer.imports.reading.sheets import check_size
from railtrainer.materials.layouts.access import layout_of
from railtrainer.materials.layouts.forms import PlayForm, UploadForm
from railtrainer.materials.layouts.keeping import free_play_on, keep_layout, plan_for
from railtrainer.runs.attempts import start_unassigned
from simulators.kernel.errors import InputError

MOST_ROUTES_SHOWN = 500


def layouts(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        upload = form.cleaned_data["file"]
        try:
            check_size(upload.size)
            return redirect("layout", keep_layout(owner=user, data=upload.read()).pk)
        except InputError as error:
            form.add_error("file", str(error))
    context = {"form": form, "layouts": user.own_layouts.only("owner", "name", "uploaded_at")}
    return render(request, "layouts/layouts.html", context)


def layout(request: HttpRequest, layout_id: int) -> HttpResponse:
    user = signed_in(request)
    own = layout_of(user, layout_id)
    form = PlayForm(request.POST) if request.method == "POST" else PlayForm()
    if form.is_valid():
        run = start_unassigned(user=user, document=free_play_on(own, **form.cleaned_data))
        return redirect("run", run.pk)
    plan = plan_for(own)
    routes = [route for each in plan.routes.values() for route in each]
    context = {
        "layout": own,
        "form": form,
        "plan": plan,
        "route_count": len(routes),
        "routes": [(route, list(route.lies.items())) for route in routes[:MOST_ROUTES_SHOWN]],
    }
    return render(request, "layouts/layout.html", context)


def download(request: HttpRequest, layout_id: int) -> HttpResponse:
    own = layout_of(signed_in(request), layout_id)
    response = JsonResponse(own.content, json_dumps_params={"indent": 1})
    name = f"{slugify(own.name) or 'layout'}.json"
    response["Content-Disposition"] = content_disposition_header(True, name) or "attachment"
    return response


@require_POST
def delete(request: HttpRequest, layout_id: int) -> HttpResponse:
    own = layout_of(signed_in(request), layout_id)
    own.delete()
    messages.success(request, f"{own.name} is deleted. Runs on it keep their own copy.")
    return redirect("layouts")
