from django.urls import URLPattern, URLResolver, include, path

from railtrainer.teaching import (
    course_views,
    line_views,
    people_views,
    privacy_views,
    roster_views,
    stand_in_views,
    student_views,
    views,
)

of_a_person = [
    path("place/", people_views.change_place, name="change_place"),
    path("reset/", people_views.slips, name="reset_password"),
    path("details/", people_views.details, name="student_details"),
    path("merge/", people_views.merge, name="merge_students"),
    path("data/", privacy_views.student_data, name="student_data"),
    path("erase/", privacy_views.erase_student, name="erase_student"),
]

of_a_class: list[URLPattern | URLResolver] = [
    path("student-view/", stand_in_views.view_as_student, name="view_as_student"),
    path("assign/", views.assign, name="assign"),
    path("assign/course/", course_views.assign_course, name="assign_course"),
    path("copy/", course_views.copy, name="copy_course"),
    path("delete/", course_views.delete, name="delete_course"),
    path("people/import/", roster_views.roster, name="roster"),
    path("people/slips/", people_views.slips, name="slips"),
    path("people/section/", people_views.put_in_section, name="put_in_section"),
    path("people/<int:user_id>/", include(of_a_person)),
]

of_an_assignment = [
    path("edit/", views.edit, name="edit_assignment"),
    path("withdraw/", views.withdraw, name="withdraw"),
    path("control/", views.control, name="control"),
    path("release/", views.release, name="release"),
    path("sections/", views.section_times, name="section_times"),
    path("lines/", line_views.lines, name="lines"),
    path("lines/change/", line_views.change_lines, name="change_lines"),
    path("preview/", stand_in_views.preview, name="preview_assignment"),
    path("students/<int:user_id>/", student_views.student, name="assignment_student"),
    path("students/<int:user_id>/sitting/", student_views.change_sitting, name="change_sitting"),
]

urlpatterns = [
    path("student-view/leave/", stand_in_views.leave_student_view, name="leave_student_view"),
    path("my-data/", privacy_views.own_data, name="own_data"),
    path("classes/<int:course_id>/", include(of_a_class)),
    path("assignments/<int:assignment_id>/", include(of_an_assignment)),
    path("runs/<uuid:run_id>/intervene/", views.intervene, name="intervene"),
    path("runs/<uuid:run_id>/places/<int:place>/", line_views.place, name="shared_place"),
    path("runs/<uuid:run_id>/places/<int:place>/replay/", line_views.replay, name="shared_replay"),
    path("runs/<uuid:run_id>/decide/", student_views.decide, name="decide_run"),
]
