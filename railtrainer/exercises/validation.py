"""`validate exercise`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import msgspec

from railtrainer.exercises.catalogue import catalogue
from railtrainer.imports.reading.documents import read_document_with_warnings
from railtrainer.imports.reading.paths import read_file
from railtrainer.imports.reading.report import Report, mapping_of
from railtrainer.imports.scenario_files import inline_files
from simulators.grading.trial import try_exercise


def exercise_report(name: str, options: Mapping[str, Any]) -> Report:
    """Try a file, or the built-in exercise with that id."""
    warnings: list[str] = []
    if name in catalogue().exercises:
        document = catalogue().exercises[name].document
    else:
        data = read_file(Path(name))
        document, warnings = read_document_with_warnings(data, mapping=mapping_of(options))
        if isinstance(document.get("scenario"), dict):
            document["scenario"], more = inline_files(
                document.get("simulator"), document["scenario"], Path(name).parent
            )
            warnings += more
    trial = try_exercise(document)
    lines = [
        f"{trial.title} ({trial.id}) {'passes' if trial.passes else 'does not pass'}.",
        f"Over {trial.seeds} seeds:",
        f"  the model solution scores 100 and passes on {trial.model_full_marks}",
        f"  doing nothing passes on {trial.idle_passes}",
        f"  pressing at random passes on {trial.random_passes}",
        f"  a copy of a classmate's run passes on {trial.copy_passes} of {trial.copies}",
        f"The model was changed in {trial.altered_runs} ways, and {trial.same_job_runs} of them "
        "did the same job in another order or at another pace.",
        *trial.findings,
        *(f"Advice (seed {each.seed}): {each.text}" for each in trial.advice),
        *(f"Warning: {warning}" for warning in warnings),
    ]
    return Report(msgspec.to_builtins(trial) | {"warnings": warnings}, lines)
