"""A sequence of strokes is a list of levers, each moved to its other position in turn."""

from collections.abc import Sequence


def stroke_actions(strokes: Sequence[int], before: Sequence[int] = ()) -> list[tuple[int, str]]:
    """Each lever with `pull` or `replace`. `before` is the strokes made since the frame normal."""
    out: set[int] = set()
    actions = []
    for lever in (*before, *strokes):
        actions.append((lever, "replace" if lever in out else "pull"))
        out ^= {lever}
    return actions[len(before) :]


def strokes_text(strokes: Sequence[int], before: Sequence[int] = ()) -> str:
    """Such as: pull 5, 6; put back 6."""
    words, last = [], ""
    for lever, do in stroke_actions(strokes, before):
        verb = "pull" if do == "pull" else "put back"
        words.append(f", {lever}" if do == last else f"; {verb} {lever}")
        last = do
    return "".join(words)[2:]
