from django.urls import path

from railtrainer.materials.frames import edit_views, plan_views, proof_views, simulator_views, views
from railtrainer.materials.frames.forms import BUILT_IN, UploadForm
from railtrainer.materials.frames.kind import FRAME_KIND
from railtrainer.materials.views import (
    delete_view,
    export_view,
    list_view,
)

urlpatterns = [
    path("", list_view(FRAME_KIND, UploadForm, built_in=BUILT_IN), name="frames"),
    path("preview/", views.preview, name="frame_preview"),
    path("copy/", views.copy, name="frame_copy"),
    path("<uuid:frame_id>/", views.frame, name="frame"),
    path("<uuid:frame_id>/edit/", edit_views.edit, name="frame_edit"),
    path("<uuid:frame_id>/plan/", plan_views.track_plan, name="frame_plan"),
    path("<uuid:frame_id>/delete/", delete_view(FRAME_KIND), name="frame_delete"),
    path("<uuid:frame_id>/<slug:form>.<slug:kind>", export_view(FRAME_KIND), name="frame_export"),
    path("<uuid:frame_id>/work/", simulator_views.work, name="frame_work"),
    path("<uuid:frame_id>/record/", simulator_views.record, name="frame_record"),
    path("<uuid:frame_id>/proof/", proof_views.proof, name="frame_proof"),
    path("<uuid:frame_id>/together/", proof_views.together, name="frame_together"),
    path("<uuid:frame_id>/play/", simulator_views.play, name="frame_play"),
    path("<uuid:frame_id>/drill/", simulator_views.drill, name="frame_drill"),
    path("<uuid:frame_id>/publish/", simulator_views.publish, name="frame_publish"),
]
