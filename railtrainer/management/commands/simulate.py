import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Annotated, Any

import msgspec
from django.core.management import BaseCommand, CommandError

from railtrainer.imports.reading.documents import read_document
from railtrainer.imports.reading.paths import read_file
from railtrainer.imports.scenario_files import inline_files
from simulators.kernel.errors import InputError, convert
from simulators.kernel.events import Schema
from simulators.kernel.script import run_script
from simulators.registry import simulator_named


class Request(Schema, frozen=True):
    simulator: str
    script: Annotated[list[dict[str, Any]], msgspec.Meta(max_length=100_000)]
    scenario: dict[str, Any] = {}
    seed: int = 0


class Command(BaseCommand):
    help = "Run a simulator through a script (JSON or TOML), and print one JSON line for each step."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        path: Path = options["file"]
        try:
            request: Request = convert(read_document(read_file(path)), Request, "The file")
            simulator = simulator_named(request.simulator)
            scenario, warnings = inline_files(simulator.name, request.scenario, path.parent)
            for warning in warnings:
                self.stderr.write(f"Warning: {warning}")
            for line in run_script(simulator, scenario, request.script, request.seed):
                self.stdout.write(json.dumps(msgspec.structs.asdict(line)))
        except InputError as error:
            raise CommandError(f"{path.name}: {error}") from None
