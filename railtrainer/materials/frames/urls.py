from django.urls import path

from railtrainer.materials.frames import proof_views, views

urlpatterns = [
    path("", views.frames, name="frames"),
    path("copy/", views.copy, name="frame_copy"),
    path("<uuid:frame_id>/", views.frame, name="frame"),
    path("<uuid:frame_id>/edit/", views.edit, name="frame_edit"),
    path("<uuid:frame_id>/delete/", views.delete, name="frame_delete"),
    path("<uuid:frame_id>/<slug:form>.<slug:kind>", views.export, name="frame_export"),
    path("<uuid:frame_id>/work/", views.work, name="frame_work"),
    path("<uuid:frame_id>/proof/", proof_views.proof, name="frame_proof"),
    path("<uuid:frame_id>/together/", proof_views.together, name="frame_together"),
    path("<uuid:frame_id>/play/", proof_views.play, name="frame_play"),
    path("<uuid:frame_id>/drill/", proof_views.drill, name="frame_drill"),
    path("<uuid:frame_id>/publish/", proof_views.publish, name="frame_publish"),
]
