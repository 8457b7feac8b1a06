from railtrainer.courses import audit_wording
from railtrainer.courses.audit import text_of
from railtrainer.courses.models import AuditEntry
from railtrainer.grades.overrides import adjust
from railtrainer.teaching.changes import extend
from tests.sockets import session_of


def an_exam(cast):
    return cast.assign(mode="exam", title="Finals")


def audit_page(cast):
    return session_of(cast.owner).get(f"/classes/{cast.course.pk}/audit/").text


def test_an_entry_is_a_kind_and_its_data(cast):
    extend(assignment=an_exam(cast), by=cast.owner, minutes=5)
    entry = cast.course.audit.get()
    assert (entry.kind, entry.data) == ("extended", {"assignment": "Finals", "minutes": 5})


def test_an_entry_is_shown_in_the_words_of_the_day_on_which_it_is_read(cast, monkeypatch):
    extend(assignment=an_exam(cast), by=cast.owner, minutes=5)
    monkeypatch.setitem(audit_wording.SENTENCES, "extended", "{minutes} minutes de plus".format)
    assert "Finals: 5 minutes de plus" in audit_page(cast)


def test_a_changed_grade_gives_its_cause_if_no_reason_was_given(cast):
    adjust(assignment=an_exam(cast), student=cast.student, by=cast.owner, score=85)
    assert text_of(cast.course.audit.first()) == (
        "Finals: grade changed",
        "no grade",
        "85, passed",
        "adjusted to 0 extra min, 0 extra attempts, grade overridden to 85",
    )


def test_an_entry_that_was_stored_as_a_sentence_is_still_shown(cast):
    words = {"what": "Quiz: grade changed", "before": "40, not passed", "after": "90, passed"}
    AuditEntry.objects.create(course=cast.course, by=cast.owner, **words)
    page = audit_page(cast)
    assert all(each in page for each in words.values())
