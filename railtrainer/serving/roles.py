"""The kinds of worker process."""

from enum import StrEnum


class Role(StrEnum):
    # The sockets of exams in progress, and nothing else.
    EXAMS = "exams"
    # The sockets of all other live runs. These may use a student's own large layout, at high speed.
    PRACTICE = "practice"
    # Pages, static files, and the sockets that only watch: replays, demonstrations and live views.
    PAGES = "pages"
    # What is done on a timetable: deadlines, saving replays, backups and jobs that were cut short.
    HOUSEKEEPING = "housekeeping"

    @property
    def niceness(self) -> int:
        """When the processors are all busy, exams come first."""
        return {Role.EXAMS: 0, Role.PRACTICE: 5}.get(self, 12)

    @property
    def has_runs(self) -> bool:
        return self in (Role.EXAMS, Role.PRACTICE)
