"""The search, the section and the order with which a long list of students is shown."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from railtrainer.courses.models import Membership
from railtrainer.courses.names import by_surname, plain


@dataclass(frozen=True)
class ListFilter:
    """Its controls are in `parts/list_filter.html`."""

    search: str = ""
    section: str = ""
    sort: str = "name"

    @staticmethod
    def asked(query: Mapping[str, Any]) -> "ListFilter":
        sort = "surname" if query.get("sort") == "surname" else "name"
        return ListFilter(query.get("q", "").strip()[:200], query.get("section", ""), sort)

    @property
    def hides_some(self) -> bool:
        return bool(self.search or self.section)

    def applied(self, places: Iterable[Membership]) -> list[Membership]:
        shown = [place for place in places if self._admits(place)]
        return sorted(shown, key=by_surname if self.sort == "surname" else lambda p: plain(p.name))

    def _admits(self, place: Membership) -> bool:
        if self.section not in ("", place.section):
            return False
        if not self.search:
            return True
        known = (place.name, place.user.username, place.roster_login, place.email, place.student_id)
        text = plain(" ".join(known))
        return all(word in text for word in plain(self.search).split())
