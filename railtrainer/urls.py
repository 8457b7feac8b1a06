from django.contrib.auth import views as auth
from django.urls import include, path

from railtrainer.accounts import views as accounts
from railtrainer.accounts.forms import SignInForm
from railtrainer.assignments import regrade_views
from railtrainer.assignments import views as assignments
from railtrainer.authoring import lesson_views
from railtrainer.authoring import views as authoring
from railtrainer.courses import people_views
from railtrainer.courses import views as courses
from railtrainer.exercises import views as exercises
from railtrainer.health import health
from railtrainer.reports import class_views, run_views
from railtrainer.reports import views as reports
from railtrainer.runs import views as runs

sign_in = auth.LoginView.as_view(
    template_name="accounts/sign_in.html", form_class=SignInForm, redirect_authenticated_user=True
)

of_a_class = [
    path("", class_views.dashboard, name="dashboard"),
    path("settings/", courses.course_settings, name="course_settings"),
    path("invitation/", courses.answer_invitation, name="answer_invitation"),
    path("student-view/", courses.view_as_student, name="view_as_student"),
    path("assign/", assignments.assign, name="assign"),
    path("people/", people_views.people, name="people"),
    path("people/import/", people_views.roster, name="roster"),
    path("people/slips/", people_views.slips, name="slips"),
    path("people/invite/", people_views.invite_colleague, name="invite_colleague"),
    path("people/<int:user_id>/", class_views.result_sheet, name="result_sheet"),
    path("people/<int:user_id>/place/", people_views.change_place, name="change_place"),
    path("people/<int:user_id>/reset/", people_views.slips, name="reset_password"),
    path("gradebook/", class_views.gradebook, name="gradebook"),
    path("gradebook/export/", class_views.export, name="export"),
    path("audit/", class_views.audit, name="audit"),
]
of_an_assignment = [
    path("", reports.assignment, name="assignment"),
    path("start/", runs.start_assignment, name="start_assignment"),
    path("edit/", assignments.edit, name="edit_assignment"),
    path("withdraw/", assignments.withdraw, name="withdraw"),
    path("control/", assignments.control, name="control"),
    path("results/", class_views.results, name="results"),
    path("regrade/", regrade_views.regrade, name="regrade"),
    path("students/<int:user_id>/", assignments.student, name="assignment_student"),
]
of_a_run = [
    path("", runs.work, name="run"),
    path("again/", runs.again, name="run_again"),
    path("demonstration/", runs.demonstration, name="demonstration"),
    path("debrief/", run_views.debrief, name="debrief"),
    path("replay/", run_views.replay, name="replay"),
    path("comment/", run_views.comment, name="comment"),
    path("watch/", run_views.watch, name="watch"),
    path("intervene/", assignments.intervene, name="intervene"),
    path("records/<slug:name>.csv", run_views.record, name="run_record"),
    path("recorded/", authoring.recorded, name="recorded"),
]
of_an_author = [
    path("", authoring.workshop, name="workshop"),
    path("exercises/new/", authoring.new_exercise, name="new_exercise"),
    path("exercises/<slug:exercise_id>/", authoring.own_exercise, name="own_exercise"),
    path("exercises/<slug:exercise_id>/trial-run/", authoring.trial_run, name="trial_run"),
    path("exercises/<slug:exercise_id>/export/", authoring.export_exercise, name="export_exercise"),
    path("exercises/<slug:exercise_id>/delete/", authoring.delete_exercise, name="delete_exercise"),
    path("lessons/new/", lesson_views.own_lesson, name="new_lesson"),
    path("lessons/<slug:lesson_id>/", lesson_views.own_lesson, name="own_lesson"),
]

urlpatterns = [
    path("", reports.home, name="home"),
    path("health/", health, name="health"),
    path("sign-in/", sign_in, name="sign_in"),
    path("sign-out/", auth.LogoutView.as_view(), name="sign_out"),
    path("password/", accounts.change_password, name="change_password"),
    path("setup/<str:token>/", accounts.set_up, name="set_up"),
    path("teach/<str:token>/", people_views.teach, name="teach"),
    path("slip/", accounts.use_slip, name="use_slip"),
    path("join/", courses.join, name="join"),
    path("student-view/leave/", courses.leave_student_view, name="leave_student_view"),
    path("library/", exercises.library, name="library"),
    path("lessons/<slug:lesson_id>/", exercises.lesson, name="lesson"),
    path("exercises/<slug:exercise_id>/start/", runs.start_exercise, name="start_exercise"),
    path("classes/new/", courses.new_course, name="new_course"),
    path("classes/<int:course_id>/", include(of_a_class)),
    path("assignments/<int:assignment_id>/", include(of_an_assignment)),
    path("runs/<uuid:run_id>/", include(of_a_run)),
    path("own/", include(of_an_author)),
    path("frames/", include("railtrainer.frames.urls")),
    path("timetables/", include("railtrainer.timetables.urls")),
    path("layouts/", include("railtrainer.layouts.urls")),
]
