"""Write docs/dangers.md from the simulators' own tables: python scripts/dangers_page.py"""

from pathlib import Path

from simulators.registry import SIMULATORS

PAGE = Path(__file__).resolve().parent.parent / "docs" / "dangers.md"
OPENING = """\
# Dangers

A danger is something that a trainee does, or leaves undone, that could have hurt someone. \
It fails the run in every exercise, whether or not an accident follows. \
What a script or a fault did is never the trainee's danger, and a small slip only costs points. \
An exercise can [allow a danger](exercises.md#dangers) by its name.

These lists are Railtrainer's own, and are no railway's rules. \
`python scripts/dangers_page.py` writes this page from the table in each simulator's `dangers.py`.
"""


def page() -> str:
    lines = [OPENING]
    for simulator in SIMULATORS.values():
        lines += [f"## {simulator.title}", ""]
        lines += [
            "| Name | What the trainee did | What could have happened |",
            "| --- | --- | --- |",
        ]
        lines += [f"| `{each.name}` | {each.act} | {each.risk} |" for each in simulator.dangers]
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
