from datetime import date, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railtrainer.exercises.catalogue import catalogue
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.kernel.errors import InputError
from simulators.vcd.equipment.clock import Clock
from tests.simulators.vcd.driving import Driver


@given(st.dates(date(1999, 1, 1), date(2101, 1, 1)), st.times(), st.integers(0, 800 * 86_400))
def test_the_calendar_agrees_with_pythons(day, time, elapsed_s):
    clock = Clock(f"{time:%H:%M:%S}", day.isoformat())
    then = datetime.combine(day, time) + timedelta(seconds=elapsed_s)
    assert f"{clock.date_at(elapsed_s * 1000)} {clock.time_at(elapsed_s * 1000)}" == f"{then:%F %T}"


def test_the_date_turns_at_midnight_in_the_download_and_on_the_panel():
    driver = Driver(speed_kmh=80, date="2023-12-31", clock="23:59:50").at(10).do("horn")
    assert [(row[0], row[-1]) for row in driver.core.records()["recorder"]] == [
        ("Time", "Date"),
        ("23:59:50", "2023-12-31"),
        ("00:00:00", "2024-01-01"),
    ]
    assert driver["record_2"].endswith("|horn|2024-01-01")


@pytest.mark.parametrize(
    ("given_date", "shown"), [("2024-02-28", "2024-02-29"), ("", "Date not set")]
)
def test_the_menu_gives_the_date_and_time_of_the_last_fault(given_date, shown):
    faults = [{"fault": "valve", "at_s": 70, "lasts_s": 1}]
    driver = Driver(brake_applied=True, date=given_date, clock="23:59", faults=faults)
    driver.at(120).do("reset").do("hold", control="p1_p2").at(123)
    assert driver.do("menu_key", key="p1").do("menu_key", key="p2").lcd == (shown, "00:00:10")
    assert driver.at(128).lcd == ("Last fault", "EP valve")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2025-02-29", "no such day"),
        ("2025-13-01", "no such day"),
        ("14/03/2025", "as in 2025-03-14"),
    ],
)
def test_a_date_that_cannot_be_read_is_refused_with_the_cause(text, cause):
    for scenario in ({"date": text}, {"earlier_trip": {"date": text, "steps": [{"after_s": 1}]}}):
        with pytest.raises(InputError, match=cause):
            Driver(**scenario)


def test_each_answer_about_the_dates_is_what_the_log_shows():
    document = catalogue().exercises["vcd-date-the-faults"].document
    for seed in range(60):
        exercise = read_exercise(document, seed)
        log = Play(exercise, seed).core.records()["earlier-trip"][1:]
        error = timedelta(minutes=30 if "minutes slow" in exercise.brief else -30)
        first, on, off = (
            next(datetime.fromisoformat(f"{r[-1]} {r[0]}") for r in log if r[3].startswith(text))
            + error
            for text in ("Fault:", "Bypass on", "Bypass off")
        )
        answers = {each.id: each.answer for each in exercise.rubric.questions}
        assert answers["first"] == first.day
        assert answers["duty"] == (on - timedelta(hours=20)).day
        assert answers["hours"] == round((off - on) / timedelta(hours=1))
