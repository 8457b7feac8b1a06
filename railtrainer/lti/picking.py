"""Deep linking: the signed reply that tells a platform what an instructor has picked."""

from typing import Any

from pylti1p3.deep_link import DeepLink
from pylti1p3.deep_link_resource import DeepLinkResource
from pylti1p3.lineitem import LineItem

from railtrainer.assignments.models import Assignment
from railtrainer.exercises.catalogue import Lesson
from railtrainer.lti.claims import DEEP_LINKING, TARGET, Claims, is_true
from railtrainer.lti.keys import registration_with
from railtrainer.lti.models import PlatformCourse

# A link's target is this and a lesson's id, or else the key of a `Link`.
LESSON = "lesson:"


def signed_reply(
    *, linked: PlatformCourse, claims: Claims, picked: list[Lesson | Assignment], url: str
) -> str:
    asked = claims.picking
    assert asked
    has_columns = is_true(asked.accept_lineitem, by_default=True)
    resources = [_resource(linked, each, has_columns).set_url(url) for each in picked]
    reply = DeepLink(registration_with(linked.platform), claims.deployment_id, {"data": asked.data})
    message: dict[str, Any] = reply.get_message_jwt(resources)
    if asked.data is None:
        del message[f"{DEEP_LINKING}data"]
    # Blackboard needs a subject.
    message["sub"] = linked.platform.client_id
    if "window" in asked.accept_presentation_document_targets:
        for item in message[f"{DEEP_LINKING}content_items"]:
            item["window"] = {"targetName": "_blank"}
    return str(reply.encode_jwt(message))  # type: ignore[no-untyped-call]


def _resource(
    linked: PlatformCourse, picked: Lesson | Assignment, has_columns: bool
) -> DeepLinkResource:
    resource = DeepLinkResource().set_title(picked.title)
    if isinstance(picked, Lesson):
        return resource.set_custom_params({TARGET: f"{LESSON}{picked.id}"})
    link = linked.links.create(assignment=picked)
    if has_columns:
        column = LineItem().set_score_maximum(100).set_label(picked.title)
        resource.set_lineitem(column.set_resource_id(link.key))
    return resource.set_custom_params({TARGET: link.key})
