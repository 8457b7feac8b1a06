"""What other people do on the pages while a hall works. Each blocks until it is done."""

import io
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from http.client import HTTPConnection
from itertools import repeat

from benchmarks.exam_hall.growth import EXAM_MINUTES, worked
from benchmarks.exam_hall.school import School, exercises
from benchmarks.visitor import Visitor
from railtrainer.assignments.models import Assignment
from railtrainer.grades.models import Regrade
from railtrainer.materials.frames.models import OwnFrame
from railtrainer.materials.frames.storing import add_frame
from railtrainer.runs.finishing import finish
from railtrainer.runs.models import Ending, Run
from simulators.lever_frame.frames import FRAMES

PROOFS = 30
FAR_CELL = (
    '<office:document-content><table:table table:name="S">'
    '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
    '<table:table-row><table:table-cell table:number-columns-repeated="1000"/>'
    '<table:table-cell office:value-type="float" office:value="1"/>'
    "</table:table-row></table:table></office:document-content>"
)


class Disturbances:
    """Everything that they need is made beforehand, so that making it disturbs nothing."""

    def __init__(self, school: School, port: int, size: int) -> None:
        self._instructor = school.signed_in(school.instructor, port)
        self._exam = _finished_exam(school, size)
        name = max(FRAMES, key=lambda each: len(FRAMES[each].table.levers))
        self._frames = [
            (
                school.signed_in(user, port),
                add_frame(owner=user, table=FRAMES[name].table, plan=name, warnings=[]),
            )
            for user in school.new_class(PROOFS)[1]
        ]

    def regrade(self) -> None:
        page, task = f"/assignments/{self._exam.pk}/regrade/", self._exam.tasks.get()
        self._instructor.get(page)
        self._instructor.post(page, do="preview", **{str(task.pk): task.exercise_id})
        while not (regrade := Regrade.objects.get(assignment=self._exam)).is_ready:
            if regrade.error:
                raise RuntimeError(regrade.error)
            time.sleep(1)
            self._instructor.get(page)
        if "results" not in self._instructor.post(page, apply=str(regrade.pk), reason="Benchmark"):
            raise RuntimeError("The regrade was not applied.")

    def proofs(self) -> None:
        def prove(visitor: Visitor, frame: OwnFrame) -> None:
            visitor.get("/frames/")
            visitor.post(f"/frames/{frame.pk}/proof/")
            if "reachable state" not in visitor.get(f"/frames/{frame.pk}/"):
                raise RuntimeError("A table was not proved.")

        with ThreadPoolExecutor(PROOFS) as browsers:
            list(browsers.map(prove, *zip(*self._frames, strict=True)))

    def refused_uploads(self) -> None:
        """300 MB with nobody signed in, the same in chunks from a user, and a far cell."""
        form = {"Content-Type": "multipart/form-data; boundary=b"}
        declared, own = {"Content-Length": "300000000"}, {"Cookie": self._instructor.cookie_header}
        for headers in (form | declared, form | own):
            with closing(HTTPConnection("127.0.0.1", self._instructor.port, timeout=120)) as sender:
                with suppress(ConnectionError):
                    sender.request("POST", "/frames/", repeat(b"x" * 10**6, 300), headers)
                if sender.getresponse().status != 413:
                    raise RuntimeError("A large upload was not refused.")
        sheet = io.BytesIO()
        with zipfile.ZipFile(sheet, "w") as archive:
            archive.writestr("content.xml", FAR_CELL)
        self._instructor.get("/frames/")
        _, page = self._instructor.upload("/frames/", "table", "far.ods", sheet.getvalue())
        if "over the limit" not in page:
            raise RuntimeError("A far cell was not refused.")


def _finished_exam(school: School, size: int) -> Assignment:
    (course, users), entry = school.new_class(size), exercises()[0]
    exam = school.set_exam(course, entry)
    for user in users:
        finish(run=worked(user, exam, entry, EXAM_MINUTES), ending=Ending.HANDED_IN)
    # Or the server would be saving these runs' replays while it is measured.
    Run.objects.filter(assignment=exam).update(has_saved_replay=True)
    return exam
