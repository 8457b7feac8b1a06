from django.urls import path

from railtrainer.materials.layouts import views

urlpatterns = [
    path("", views.layouts, name="layouts"),
    path("<int:layout_id>/", views.layout, name="layout"),
    path("<int:layout_id>/layout.json", views.download, name="layout_download"),
    path("<int:layout_id>/delete/", views.delete, name="layout_delete"),
]
