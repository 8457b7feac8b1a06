"""The exercise document made from a user's layout: free play."""

from typing import Any

from railtrainer.materials.layouts.models import OwnLayout
from simulators.grading.exercise import FORMAT
from simulators.grading.variants import escape_references


def free_play(
    layout: OwnLayout, *, trains_an_hour: int, automatic: bool, own_services: bool = False
) -> dict[str, Any]:
    generated = {"traffic": trains_an_hour, "clock": "08:00"}
    traffic = {"traffic": "services"} if own_services else generated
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
            "automatic": automatic,
            **traffic,
        },
    }
    return escape_references(document)
