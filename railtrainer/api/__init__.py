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
from railtrainer.grades.overrides import adjust, decide_run
from railtrainer.grades.progress import progress_of
from railtrainer.runs.attempts import start_assigned, start_practice
from railtrainer.runs.finishing import finish
from railtrainer.runs.interventions import announce_to_all, send_message
from railtrainer.runs.models import Ending, Run
from railtrainer.teaching.changes import (
    change_terms,
    end_exam,
    extend,
    pause,
    resume,
    set_section_times,
    show_results,
)
from railtrainer.teaching.erasing import delete_course, erase_person
from railtrainer.teaching.merging import merge_students
from railtrainer.teaching.next_term import copy_course
from railtrainer.teaching.people import change_details, issue_slips, set_status
from railtrainer.teaching.sittings import end_attempt, reopen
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
    "announce_to_all",
    "catalogue",
    "change_details",
    "change_terms",
    "copy_course",
    "create_assignment",
    "create_course",
    "create_draft",
    "decide_run",
    "delete_course",
    "end_attempt",
    "end_exam",
    "enrol",
    "erase_person",
    "extend",
    "finish",
    "import_roster",
    "issue_slips",
    "merge_students",
    "pause",
    "progress_of",
    "publish",
    "reopen",
    "resume",
    "save_draft",
    "send_message",
    "set_section_times",
    "set_status",
    "show_results",
    "start_assigned",
    "start_practice",
    "withdraw",
]
