"""A track plan as a still drawing that names its parts, for someone who is writing its file."""

from dataclasses import dataclass

from simulators.kernel.words import counted, listed
from simulators.lever_frame.track.plan import Plan, Point

# Sizes are given for a drawing this wide, and grow with a wider one so that they look the same.
USUAL_WIDTH_M = 1000


@dataclass(frozen=True)
class Mark:
    """A path or some words. `kind` is its class in the style sheet."""

    kind: str
    path: str = ""
    text: str = ""
    transform: str = ""


@dataclass(frozen=True)
class Sketch:
    view_box: str
    marks: list[Mark]
    in_words: str


def sketch_of(plan: Plan) -> Sketch:
    corners = [end for track in plan.tracks for end in (track.start, track.end)]
    xs, ys = [x for x, _ in corners], [y for _, y in corners]
    left, top, width, height = min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)
    scale = max(width, height, USUAL_WIDTH_M / 2) / USUAL_WIDTH_M

    def words(kind: str, text: object, at: Point, down: float) -> Mark:
        moved = f"translate({at[0]:g} {at[1]:g}) scale({scale:g}) translate(0 {down})"
        return Mark(kind, text=str(text), transform=moved)

    marks = [Mark("platform", _box(*each)) for each in plan.platforms]
    for span, crossing in plan.roads:
        x, y = plan.track[span.track].point(span.middle_m)
        marks.append(Mark("road", _box((x - 12, y - 28), (x + 12, y + 28))))
        marks.append(words("lever", f"{crossing.gates}·{crossing.lock}", (x, y), 18))
    branches = {turnout.reversed for turnout in plan.turnouts}
    for track in plan.tracks:
        marks.append(
            Mark("branch" if track.name in branches else "rail", _line(track.start, track.end))
        )
    for x, y in corners:
        if len(plan.leaving((x, y))) == 1 and (x, y) not in plan.end_at:
            marks.append(Mark("buffers", _line((x, y - 8 * scale), (x, y + 8 * scale))))
    marks += [words("name", t.name, t.point(t.length_m / 2), 3) for t in plan.tracks]
    marks += [words("lever", each.lever, each.at, -7) for each in plan.turnouts]
    for end in plan.ends:
        side = "left" if end.at[0] < left + width / 2 else "right"
        way = "" if end.single_line else "From " if end.entry else "To "
        marks.append(words(f"end {side}", f"{way}{end.name}", end.at, -7))
    posts: dict[tuple[Point, bool, bool], list[str]] = {}
    for signal in plan.signals:
        track = plan.track[signal.track]
        rightwards = signal.forward == (track.end[0] > track.start[0])
        post = track.point(signal.at_m), rightwards, signal.kind == "distant"
        posts.setdefault(post, []).append(str(signal.lever))
    for (at, rightwards, is_distant), levers in posts.items():
        text = f"{','.join(levers)}▶" if rightwards else f"◀{','.join(levers)}"
        kind = f"{'distant' if is_distant else 'stop'} {'right' if rightwards else 'left'}"
        marks.append(words(kind, text, at, -8 if rightwards else 18))
    margin = 32 * scale
    box = f"{left - margin / 2:g} {top - margin:g} {width + margin:g} {height + 2 * margin:g}"
    return Sketch(box, marks, plan_in_words(plan))


def plan_in_words(plan: Plan) -> str:
    return listed(
        [
            counted(len(plan.tracks), "track"),
            counted(len({turnout.lever for turnout in plan.turnouts}), "points lever"),
            counted(len(plan.signals), "signal"),
        ]
    )


def _line(start: Point, end: Point) -> str:
    return f"M{start[0]:g} {start[1]:g}L{end[0]:g} {end[1]:g}"


def _box(one: Point, other: Point) -> str:
    return f"M{one[0]:g} {one[1]:g}H{other[0]:g}V{other[1]:g}H{one[0]:g}Z"
