import re
from pathlib import Path

TEMPLATES = Path(__file__).parent.parent / "templates"


def test_a_picture_has_a_name_before_a_script_draws_it():
    pictures = [
        (path.name, tag)
        for path in TEMPLATES.rglob("*.html")
        for tag in re.findall(r'<[^<>]*role="img"[^<>]*>', path.read_text("utf-8"))
    ]
    assert pictures
    assert [(name, tag) for name, tag in pictures if "aria-label" not in tag] == []
