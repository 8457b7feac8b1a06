"""The routes under each prefix, gathered again from the apps that now hold them."""

from collections.abc import Iterable, Iterator

from django.urls import URLPattern, URLResolver, path

from railtrainer.urls import urlpatterns


def _under(
    prefix: str, patterns: Iterable[URLPattern | URLResolver], above: str = ""
) -> Iterator[URLPattern]:
    for each in patterns:
        route = above + str(each.pattern)
        if isinstance(each, URLResolver):
            yield from _under(prefix, each.url_patterns, route)
        elif route.startswith(prefix) and each.name:
            yield path(route.removeprefix(prefix), each.callback, name=each.name)


of_a_class = list(_under("classes/<int:course_id>/", urlpatterns))
of_an_assignment = list(_under("assignments/<int:assignment_id>/", urlpatterns))
of_a_run = list(_under("runs/<uuid:run_id>/", urlpatterns))
of_an_author = list(_under("own/", urlpatterns))
