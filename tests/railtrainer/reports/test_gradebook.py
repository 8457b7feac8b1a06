import csv
import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from openpyxl import load_workbook

from railtrainer.authoring.drafts import save_draft
from railtrainer.courses.access import students_of
from railtrainer.courses.enrolment import import_roster
from railtrainer.exercises.catalogue import catalogue
from railtrainer.grades import applying, regrading
from railtrainer.grades.progress import progress_of
from railtrainer.imports.roster.reader import Student
from railtrainer.reports.analysis import misses
from railtrainer.runs.models import Run
from tests.sockets import session_of
from tests.world import STRAIGHT_ROUTE, published, sit

FORMULA = '=HYPERLINK("x")'


@pytest.fixture
def graded(cast):
    row = Student(1, FORMULA, "ann", "ann@example.org", "007", "901", "A")
    ann = import_roster(course=cast.course, by=cast.owner, students=[row])
    assert [each.outcome for each in ann] == ["new"]
    assignment = cast.assign(title="Final Score")
    sit(students_of(cast.course).get(user__username="ann").user, assignment, 1, 2, 3, 1)
    return assignment


def export(cast, style):
    response = session_of(cast.owner).get(
        f"/classes/{cast.course.pk}/gradebook/export/?format={style}"
    )
    if style == "xlsx":
        return load_workbook(io.BytesIO(response.content)).active
    return list(csv.reader(response.content.decode("utf-8-sig").splitlines()))


def test_canvas_gets_its_own_ids_and_no_heading_that_it_would_drop(cast, graded):
    heading, points, *rows = export(cast, "canvas")
    assert heading == [
        "Student",
        "ID",
        "SIS User ID",
        "SIS Login ID",
        "Section",
        f"Final Mark - RT{graded.pk}",
    ]
    assert points[0] == "Points Possible"
    assert [f"'{FORMULA}", "901", "007", "ann", "A", "85.0"] in rows
    assert ["Sample student", "", "", "student", "", ""] in rows


def test_moodle_gets_only_students_that_it_can_match(cast, graded):
    assert export(cast, "moodle")[1:] == [["ann@example.org", "85.0"]]


def test_blackboard_matches_on_username(cast, graded):
    heading, *rows = export(cast, "blackboard")
    assert (heading[0], sorted(rows)[0]) == ("Username", ["ann", "85.0"])


def test_in_excel_a_name_is_never_a_formula_and_an_id_keeps_its_zeros(cast, graded):
    row = next(row for row in export(cast, "xlsx").iter_rows() if row[1].value == "ann")
    assert (row[0].value, row[0].data_type, row[3].value, row[5].value) == (FORMULA, "s", "007", 85)


def test_the_most_missed_item_comes_first(cast, graded):
    sit(cast.student, graded, 1, 1, 2)
    (_, total, items), *_ = misses(graded)
    assert (total, items[0].text, items[0].runs) == (2, "Tried a locked lever", 2)


def test_an_override_needs_a_reason_and_is_audited(cast, graded):
    session, url = session_of(cast.owner), f"/assignments/{graded.pk}/students/{cast.student.pk}/"
    form = {"extra_min": 0, "extra_attempts": 0, "score": 90}
    assert "Give a reason" in session.post(url, form).text
    session.post(url, form | {"reason": "Oral test"})
    assert str(progress_of(cast.student, graded).grade) == "90, passed"
    entry = cast.course.audit.exclude(after="").get()
    assert (entry.by, entry.before, entry.after, entry.reason) == (
        cast.owner,
        "no grade",
        "90, passed",
        "Oral test",
    )


def test_mending_a_rubric_changes_no_grade_until_a_regrade_is_applied(cast):
    exercise = published(cast.owner, catalogue().exercises[STRAIGHT_ROUTE].document)
    assignment = cast.assign(exercise.pk)
    slipped, perfect = (
        sit(cast.student, assignment, 1, 2, 3, 1),
        sit(cast.classmate, assignment, 2, 3, 1),
    )
    mended = exercise.draft | {"rubric": exercise.draft["rubric"] | {"deductions": []}}
    save_draft(exercise=exercise, document=mended)
    type(exercise).objects.update(published=exercise.draft)

    rubrics = {str(slipped.task_id): exercise.pk}
    regrade = regrading.propose(assignment=assignment, by=cast.owner, rubrics=rubrics)
    regrading.mark_again(regrade, [slipped.pk, perfect.pk])
    changes = [(c.place.user, str(c.before), str(c.after)) for c in regrading.changes(regrade)]
    assert changes == [(cast.student, "85, passed", "100, passed")]
    assert Run.objects.get(pk=slipped.pk).score == 85

    applying.apply(regrade=regrade, by=cast.owner, reason="Too harsh")
    slipped.refresh_from_db()
    assert (slipped.result["score"], slipped.document["rubric"]["deductions"]) == (100, [])
    assert cast.course.audit.get(student=cast.student).reason == "Too harsh"


def test_the_pages_make_as_many_queries_for_300_students_as_for_30(cast):
    assignments = [cast.assign(), cast.assign(mode="exam")]
    examples = [sit(cast.student, each, 1, 2, 3, 1) for each in assignments]
    course, exam = f"/classes/{cast.course.pk}", f"/assignments/{assignments[1].pk}"
    paths = [f"{course}/{page}" for page in ("", "gradebook/", "gradebook/export/", "people/")]
    session, counts = session_of(cast.owner), []
    for first, size in ((2, 30), (30, 300)):
        rows = [Student(n, f"Sample {n}", f"s{n}") for n in range(first, size)]
        import_roster(course=cast.course, by=cast.owner, students=rows)
        for place in students_of(cast.course).filter(user__username__in=[r.login for r in rows]):
            for run in examples:
                run.pk, run.user = None, place.user
                Run.objects.bulk_create([run])
        with CaptureQueriesContext(connection) as queries:
            for path in (*paths, f"{exam}/", f"{exam}/results/"):
                assert session.get(path).status_code == 200
        counts.append(len(queries))
    assert students_of(cast.course).count() == 300
    assert counts[0] == counts[1]
