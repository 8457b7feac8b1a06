"""Storing an uploaded layout, and opening it for play."""

from typing import Any

from railtrainer.accounts.models import User
from railtrainer.imports.layout.reader import plain_layout, read_layout
from railtrainer.materials.layouts.models import OwnLayout
from simulators.grading.exercise import FORMAT
from simulators.grading.variants import escape_references
from simulators.kernel.errors import InputError, convert
from simulators.nx.layout import Layout
from simulators.nx.plan import Plan, plan_of

MOST_LAYOUTS = 50


def keep_layout(*, owner: User, data: bytes) -> OwnLayout:
    """Raises InputError, having stored nothing, if the file cannot be played."""
    if owner.own_layouts.count() >= MOST_LAYOUTS:
        raise InputError(f"You have {MOST_LAYOUTS} layouts, which is the limit. Delete one first.")
    layout, warnings = read_layout(data)
    return OwnLayout.objects.create(
        owner=owner, name=layout.name, content=plain_layout(layout), warnings=warnings
    )


def plan_for(layout: OwnLayout) -> Plan:
    return plan_of(convert(layout.content, Layout, "The layout"))


def free_play_on(layout: OwnLayout, *, trains_an_hour: int, automatic: bool) -> dict[str, Any]:
    document = {
        "format": FORMAT,
        "id": f"own-layout-{layout.pk}",
        "simulator": "nx",
        "title": layout.name,
        "brief": "Your own layout, with no marks. Press a round entrance knob, then a square "
        "exit button. Drag to pan, and scroll or pinch to zoom.\n\n"
        "**Trains** lists what is due, and where each is going. "
        "Press a train's number to find it.",
        "scenario": {
            "layout": layout.content,
            "traffic": trains_an_hour,
            "automatic": automatic,
            "clock": "08:00",
        },
    }
    return escape_references(document)
