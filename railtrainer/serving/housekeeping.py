"""What a server does by itself, with no request."""

from railtrainer.grades.applying import keep_finishing_regrades
from railtrainer.lti.rosters import keep_reading_rosters
from railtrainer.lti.sending import keep_sending_grades
from railtrainer.runs.deadlines import watch_deadlines
from railtrainer.runs.saved_replays import keep_saving_replays
from railtrainer.serving.daily_backups import keep_daily_backups


def start_housekeeping() -> None:
    watch_deadlines()
    keep_saving_replays()
    keep_finishing_regrades()
    keep_daily_backups()
    keep_sending_grades()
    keep_reading_rosters()
