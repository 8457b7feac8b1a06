from django.urls import include, path

from railtrainer.teaching import people_views, views

of_a_class = [
    path("student-view/", people_views.view_as_student, name="view_as_student"),
    path("assign/", views.assign, name="assign"),
    path("people/slips/", people_views.slips, name="slips"),
    path("people/<int:user_id>/place/", people_views.change_place, name="change_place"),
    path("people/<int:user_id>/reset/", people_views.slips, name="reset_password"),
]

of_an_assignment = [
    path("edit/", views.edit, name="edit_assignment"),
    path("withdraw/", views.withdraw, name="withdraw"),
    path("control/", views.control, name="control"),
    path("students/<int:user_id>/", views.student, name="assignment_student"),
]

urlpatterns = [
    path("student-view/leave/", people_views.leave_student_view, name="leave_student_view"),
    path("classes/<int:course_id>/", include(of_a_class)),
    path("assignments/<int:assignment_id>/", include(of_an_assignment)),
    path("runs/<uuid:run_id>/intervene/", views.intervene, name="intervene"),
]
