from django.contrib.auth import views as auth
from django.urls import path

from railtrainer.accounts import views

sign_in = views.SignInView.as_view()

urlpatterns = [
    path("sign-in/", sign_in, name="sign_in"),
    path("sign-out/", auth.LogoutView.as_view(), name="sign_out"),
    path("password/", views.change_password, name="change_password"),
    path("setup/<str:token>/", views.set_up, name="set_up"),
    path("slip/", views.use_slip, name="use_slip"),
]
