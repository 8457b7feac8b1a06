"""The sentence for each kind of audit entry. It is made from the entry's data when it is shown."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from simulators.kernel.words import counted


def _terms_changed(terms: Sequence[str]) -> str:
    return f"terms changed ({', '.join(name.replace('_', ' ') for name in terms) or 'exercises'})"


def _adjusted(extra_s: int, extra_attempts: int, score: float | None) -> str:
    override = "no override" if score is None else f"grade overridden to {score:g}"
    return f"adjusted to {extra_s // 60} extra min, {extra_attempts} extra attempts, {override}"


SENTENCES: dict[str, Callable[..., str]] = {
    "roster_imported": "Roster imported: {added} added".format,
    "instructor_joined": "Joined as an instructor".format,
    "member_removed": "Removed from the class".format,
    "member_restored": "Put back in the class".format,
    "password_reset": "Password reset".format,
    # The data of these also has the `assignment`'s title, which is put in front.
    "terms_changed": _terms_changed,
    "adjusted": _adjusted,
    "extended": "extended by {minutes} min".format,
    "paused": "paused".format,
    "resumed": "resumed".format,
    "results_released": "results released".format,
    "results_hidden": "results hidden".format,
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
