from django.urls import include, path

from railtrainer.courses import people_views, views

of_a_class = [
    path("settings/", views.course_settings, name="course_settings"),
    path("invitation/", views.answer_invitation, name="answer_invitation"),
    path("people/", people_views.people, name="people"),
    path("people/invite/", people_views.invite_colleague, name="invite_colleague"),
]

urlpatterns = [
    path("teach/<str:token>/", people_views.teach, name="teach"),
    path("join/", views.join, name="join"),
    path("classes/new/", views.new_course, name="new_course"),
    path("classes/<int:course_id>/", include(of_a_class)),
]
