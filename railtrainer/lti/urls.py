from django.urls import path

from railtrainer.lti import class_views, course_views, launch_views, owner_views, picking_views

urlpatterns = [
    path("lti/keys/", launch_views.key_set, name="lti_keys"),
    path("lti/login/", launch_views.login, name="lti_login"),
    path("lti/launch/", launch_views.launch, name="lti_launch"),
    path("lti/register/<slug:token>/", owner_views.registration, name="lti_register"),
    path("lti/launches/<slug:launch_id>/enter/", launch_views.enter, name="lti_enter"),
    path("lti/launches/<slug:launch_id>/arrive/", course_views.arrive, name="lti_arrive"),
    path("lti/launches/<slug:launch_id>/pick/", picking_views.pick, name="lti_pick"),
    path("lti/frames/<slug:frame>/", picking_views.frame_state, name="lti_frame"),
    path("lti/frames/<slug:frame>/reply/", picking_views.frame_reply, name="lti_reply"),
    path("installation/platforms/", owner_views.platforms, name="platforms"),
    path("installation/platforms/new/", owner_views.platform, name="new_platform"),
    path("installation/platforms/<int:platform_id>/", owner_views.platform, name="platform"),
    path("classes/<int:course_id>/platform/", class_views.class_platform, name="class_platform"),
]
