from django.contrib.auth import views as auth
from django.urls import path

from railtrainer.accounts import views
from railtrainer.accounts.forms import SignInForm

sign_in = auth.LoginView.as_view(
    template_name="accounts/sign_in.html", form_class=SignInForm, redirect_authenticated_user=True
)

urlpatterns = [
    path("sign-in/", sign_in, name="sign_in"),
    path("sign-out/", auth.LogoutView.as_view(), name="sign_out"),
    path("password/", views.change_password, name="change_password"),
    path("setup/<str:token>/", views.set_up, name="set_up"),
    path("slip/", views.use_slip, name="use_slip"),
]
