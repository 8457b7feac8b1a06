from django.urls import path

from railtrainer.materials.layouts import views
from railtrainer.materials.layouts.forms import UploadForm
from railtrainer.materials.layouts.kind import LAYOUT_KIND
from railtrainer.materials.views import (
    delete_view,
    export_view,
    list_view,
)

urlpatterns = [
    path("", list_view(LAYOUT_KIND, UploadForm), name="layouts"),
    path("<int:layout_id>/", views.layout, name="layout"),
    path("<int:layout_id>/layout.json", export_view(LAYOUT_KIND), name="layout_download"),
    path("<int:layout_id>/delete/", delete_view(LAYOUT_KIND), name="layout_delete"),
]
