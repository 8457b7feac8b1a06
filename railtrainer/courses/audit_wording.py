"""The sentence for each kind of audit entry. It is made from the entry's data when it is shown."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from simulators.kernel.words import counted


def _terms_changed(terms: Sequence[str]) -> str:
    names = ", ".join(name.replace("_", " ") for name in terms)
    return f"settings changed ({names or 'exercises'})"


def _adjusted(
    extra_s: int,
    extra_attempts: int,
    score: float | None,
    has_own_times: bool = False,
    is_excused: bool = False,
) -> str:
    parts = [
        f"adjusted to {extra_s // 60} extra min",
        f"{extra_attempts} extra attempts",
        "no override" if score is None else f"grade overridden to {score:g}",
        "own opening or closing times" if has_own_times else "",
        "excused" if is_excused else "",
    ]
    return ", ".join(filter(None, parts))


def _details_changed(details: Sequence[str]) -> str:
    words = {"extra_percent": "standing extra time", "student_id": "student ID"}
    return f"Details changed ({', '.join(words.get(name, name) for name in details)})"


SENTENCES: dict[str, Callable[..., str]] = {
    "roster_imported": "Roster imported: {added} added".format,
    "instructor_joined": "Joined as an instructor".format,
    "assistant_joined": "Joined as a teaching assistant".format,
    "details_changed": _details_changed,
    "accounts_merged": "Merged with a second account of the same student".format,
    "person_erased": "A student's data was erased".format,
    "class_copied": "Made as a copy of “{original}”".format,
    "member_removed": "Removed from the class".format,
    "member_restored": "Put back in the class".format,
    "joined_on_platform": "Joined the course on the learning platform".format,
    "left_on_platform": "Left the course on the learning platform".format,
    "role_from_platform": "The learning platform changed their role to {role}".format,
    "platform_linked": "Linked to the course “{title}” on {platform}".format,
    "password_reset": "Password reset".format,
    # The data of these also has the `assignment`'s title, which is put in front.
    "terms_changed": _terms_changed,
    "adjusted": _adjusted,
    "extended": "extended by {minutes} min".format,
    "paused": "paused".format,
    "resumed": "resumed".format,
    "results_released": "results released".format,
    "results_hidden": "results hidden".format,
    "published": "published".format,
    "ended": "ended now".format,
    "opened_again": "opened again".format,
    "section_times_changed": "times changed for the section “{section}”".format,
    "reopened": "attempt reopened for {minutes} min".format,
    "run_not_counted": "the run of “{exercise}” is not counted".format,
    "run_counted": "the run of “{exercise}” is counted".format,
    "regraded": lambda runs: f"regraded {counted(runs, 'run')}",
    "grade_changed": "grade changed".format,
}


def sentence(kind: str, data: Mapping[str, Any]) -> str:
    text = SENTENCES[kind](**{name: data[name] for name in data if name != "assignment"})
    return f"{data['assignment']}: {text}" if "assignment" in data else text


def grade_text(grade: Mapping[str, Any] | None) -> str:
    if grade is None:
        return "no grade"
    return f"{grade['score']:g}, {'passed' if grade['passed'] else 'not passed'}"
