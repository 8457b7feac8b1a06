"""A layout's page, which shows its routes and opens the panel."""

from django.http import HttpRequest, HttpResponse

from railtrainer.accounts.access import signed_in
from railtrainer.materials.access import own_file
from railtrainer.materials.layouts import documents
from railtrainer.materials.layouts.forms import PlayForm, ServicesPlayForm
from railtrainer.materials.layouts.kind import LAYOUT_KIND
from railtrainer.materials.layouts.models import OwnLayout
from railtrainer.materials.to_simulator import open_run
from railtrainer.materials.views import file_page, form_for
from simulators.kernel.errors import convert
from simulators.nx.track.layout import Layout
from simulators.nx.track.plan import Plan, plan_of

MOST_ROUTES_SHOWN = 500


def layout(request: HttpRequest, layout_id: int) -> HttpResponse:
    found = own_file(LAYOUT_KIND, signed_in(request), layout_id)
    form = form_for(request, ServicesPlayForm if found.content.get("services") else PlayForm)
    if form.is_valid():
        return open_run(found, documents.free_play(found, **form.cleaned_data))
    plan = plan_for(found)
    routes = [route for each in plan.routes.values() for route in each]
    context = {
        "form": form,
        "plan": plan,
        "route_count": len(routes),
        "routes": [(route, list(route.lies.items())) for route in routes[:MOST_ROUTES_SHOWN]],
    }
    return file_page(request, LAYOUT_KIND, found, context)


def plan_for(layout: OwnLayout) -> Plan:
    return plan_of(convert(layout.content, Layout, "The layout"))
