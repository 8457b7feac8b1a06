from django.urls import path

from railtrainer.installation import views

urlpatterns = [
    path("", views.installation, name="installation"),
    path("backups/", views.backups, name="backups"),
    path("people/<int:user_id>/", views.change_account, name="change_account"),
    path("people/<int:user_id>/data/", views.account_data, name="account_data"),
    path("people/<int:user_id>/erase/", views.erase_account, name="erase_account"),
]
