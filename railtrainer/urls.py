from django.contrib.auth import views as auth
from django.urls import path

from railtrainer.accounts import views as accounts
from railtrainer.accounts.forms import SignInForm
from railtrainer.authoring import views as authoring
from railtrainer.courses import views as courses
from railtrainer.exercises import views as exercises
from railtrainer.reports import views as reports
from railtrainer.runs import views as runs

sign_in = auth.LoginView.as_view(
    template_name="accounts/sign_in.html", form_class=SignInForm, redirect_authenticated_user=True
)

urlpatterns = [
    path("", reports.home, name="home"),
    path("sign-in/", sign_in, name="sign_in"),
    path("sign-out/", auth.LogoutView.as_view(), name="sign_out"),
    path("password/", accounts.change_password, name="change_password"),
    path("setup/<str:token>/", accounts.set_up, name="set_up"),
    path("join/", courses.join, name="join"),
    path("classes/new/", courses.new_course, name="new_course"),
    path("classes/<int:course_id>/", reports.dashboard, name="dashboard"),
    path("classes/<int:course_id>/assign/", courses.assign, name="assign"),
    path("assignments/<int:assignment_id>/", reports.assignment, name="assignment"),
    path("assignments/<int:assignment_id>/start/", runs.start_assignment, name="start_assignment"),
    path("assignments/<int:assignment_id>/withdraw/", courses.withdraw, name="withdraw"),
    path("library/", exercises.library, name="library"),
    path("library/own-frame/", exercises.own_frame, name="own_frame"),
    path("own/exercises/<slug:exercise_id>/", authoring.own_exercise, name="own_exercise"),
    path("lessons/<slug:lesson_id>/", exercises.lesson, name="lesson"),
    path("exercises/<slug:exercise_id>/start/", runs.start_exercise, name="start_exercise"),
    path("runs/<uuid:run_id>/", runs.work, name="run"),
    path("runs/<uuid:run_id>/again/", runs.again, name="run_again"),
    path("runs/<uuid:run_id>/demonstration/", runs.demonstration, name="demonstration"),
    path("runs/<uuid:run_id>/records/<slug:name>.csv", reports.record, name="run_record"),
    path("runs/<uuid:run_id>/debrief/", reports.debrief, name="debrief"),
]
