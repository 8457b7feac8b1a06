"""Taking a stored frame to the simulator: free play, a recording, a sequence and drills."""

from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import instructor, signed_in
from railtrainer.materials.access import own_file
from railtrainer.materials.frames import documents
from railtrainer.materials.frames.kind import FRAME_KIND
from railtrainer.materials.frames.models import OwnFrame
from railtrainer.materials.frames.proofs import stored_analysis
from railtrainer.materials.to_simulator import open_run, publish_exercise
from railtrainer.materials.views import back_to_file
from railtrainer.runs.models import RunMode
from simulators.kernel.errors import InputError
from simulators.lever_frame.interlocking.strokes import strokes_text
from simulators.lever_frame.proof.planner import PlannedTask
from simulators.lever_frame.scenario import LONGEST_SEQUENCE

OUT_OF_DATE = "The frame has changed since that page was shown. Choose again."


@require_POST
def work(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    frame = own_file(FRAME_KIND, signed_in(request), frame_id)
    return open_run(frame, documents.free_play(frame))


@require_POST
def record(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    """The instructor works the frame and its trains once, and that becomes an exercise."""
    frame = own_file(FRAME_KIND, instructor(request), frame_id)
    return open_run(frame, documents.recording(frame), RunMode.RECORDING)


@require_POST
def play(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    """Open the frame with a sequence ready: a finding's, or one that reverses two levers."""
    frame = own_file(FRAME_KIND, signed_in(request), frame_id)
    numbers = {str(lever.number): lever.number for lever in frame.table.levers}
    words = request.POST.get("strokes", "").split()
    if not 0 < len(words) <= LONGEST_SEQUENCE:
        return back_to_file(
            request, FRAME_KIND, frame, f"A sequence has from 1 to {LONGEST_SEQUENCE:,} strokes."
        )
    if not _is_current(request, frame) or not numbers.keys() >= set(words):
        return back_to_file(request, FRAME_KIND, frame, OUT_OF_DATE)
    strokes = tuple(numbers[word] for word in words)
    analysis = stored_analysis(frame)
    findings = analysis.proof.findings if analysis and analysis.proof else []
    said = " ".join(finding.text for finding in findings if finding.strokes == strokes)
    text = said or f"From the frame normal: {strokes_text(strokes)}."
    document = documents.sequence(frame, text, strokes)
    return open_run(frame, document)


@require_POST
def drill(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    """Practise the task of that index, or with none given, one of each grade."""
    frame = own_file(FRAME_KIND, signed_in(request), frame_id)
    if not (tasks := _tasks(request, frame)):
        return back_to_file(request, FRAME_KIND, frame, OUT_OF_DATE)
    pools = {str(index): [[task]] for index, task in enumerate(tasks)}
    chosen = (pools | {"": documents.graded(tasks)}).get(request.POST.get("task", ""))
    if chosen is None:
        raise Http404
    document = documents.drill(frame, chosen)
    return open_run(frame, document)


@require_POST
def publish(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    frame = own_file(FRAME_KIND, instructor(request), frame_id)
    if not (tasks := _tasks(request, frame)):
        return back_to_file(request, FRAME_KIND, frame, OUT_OF_DATE)
    try:
        return publish_exercise(frame, documents.drill(frame, documents.graded(tasks)))
    except InputError as error:
        return back_to_file(request, FRAME_KIND, frame, str(error))


def _is_current(request: HttpRequest, frame: OwnFrame) -> bool:
    return request.POST.get("revision") == str(frame.revision)


def _tasks(request: HttpRequest, frame: OwnFrame) -> list[PlannedTask]:
    analysis = stored_analysis(frame)
    return analysis.tasks if analysis and _is_current(request, frame) else []
