"""`validate exercise`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import msgspec

from railtrainer.exercises.catalogue import catalogue
from railtrainer.imports.documents import read_document
from railtrainer.imports.paths import inline_files, read_file
from railtrainer.imports.report import Report
from simulators.grading.trial import try_exercise


def exercise_report(name: str, options: Mapping[str, Any]) -> Report:
    """Try a file, or the built-in exercise with that id."""
    warnings: list[str] = []
    if name in catalogue().exercises:
        document = catalogue().exercises[name].document
    else:
        document = read_document(read_file(Path(name)))
        if isinstance(document.get("scenario"), dict):
            document["scenario"], warnings = inline_files(
                document.get("simulator"), document["scenario"], Path(name).parent
            )
    trial = try_exercise(document)
    lines = [
        f"{trial.title} ({trial.id}) {'passes' if trial.passes else 'does not pass'}.",
        f"Over {trial.seeds} seeds:",
        f"  the model solution scores 100 and passes on {trial.model_full_marks}",
        f"  doing nothing passes on {trial.idle_passes}",
        f"  pressing at random passes on {trial.random_passes}",
        *trial.findings,
        *(f"Warning: {warning}" for warning in warnings),
    ]
    return Report(msgspec.structs.asdict(trial) | {"warnings": warnings}, lines)
