"""What a program may call to read and change what is stored. Set Django up before importing it.

These are the functions that the pages use, so a change is audited and reaches live runs in the
same way. They do not check who is asking. docs/api.md has an example.
"""

from railtrainer.accounts.models import Role, User
from railtrainer.assignments.models import Assignment, Mode
from railtrainer.assignments.setting import create_assignment, withdraw
from railtrainer.authoring.drafts import create_draft, publish, save_draft
from railtrainer.courses.enrolment import import_roster
from railtrainer.courses.membership import add_instructor, create_course, enrol
from railtrainer.courses.models import Course, Status
from railtrainer.exercises.catalogue import catalogue
from railtrainer.grades.gradebook import Gradebook
from railtrainer.grades.overrides import adjust
from railtrainer.grades.progress import progress_of
from railtrainer.runs.attempts import start_assigned, start_practice
from railtrainer.runs.finishing import finish
from railtrainer.runs.interventions import send_message
from railtrainer.runs.models import Ending, Run
from railtrainer.teaching.changes import change_terms, extend, pause, resume, show_results
from railtrainer.teaching.people import issue_slips, set_status
from railtrainer.web.errors import NotNowError

__all__ = [
    "Assignment",
    "Course",
    "Ending",
    "Gradebook",
    "Mode",
    "NotNowError",
    "Role",
    "Run",
    "Status",
    "User",
    "add_instructor",
    "adjust",
    "catalogue",
    "change_terms",
    "create_assignment",
    "create_course",
    "create_draft",
    "enrol",
    "extend",
    "finish",
    "import_roster",
    "issue_slips",
    "pause",
    "progress_of",
    "publish",
    "resume",
    "save_draft",
    "send_message",
    "set_status",
    "show_results",
    "start_assigned",
    "start_practice",
    "withdraw",
]
