"""An instructor's faults, picked by their labels."""

from django.db.models import QuerySet

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment
from railtrainer.runs.interventions import offers_in_assignment, offers_in_run, send_fault
from railtrainer.runs.models import Run
from simulators.kernel.events import Action


def faults_of(run: Run) -> dict[str, Action]:
    return {offer.label: offer.action for offer in offers_in_run(run)}


def faults_for(assignment: Assignment) -> list[str]:
    return list(dict.fromkeys(offer.label for offer in offers_in_assignment(assignment)))


def inject_fault(*, runs: QuerySet[Run], by: User, label: str, lasts_s: int) -> int:
    return send_fault(runs=runs, by=by, key=label, lasts_s=lasts_s)
