"""Filling the database as its users would, without a socket."""

import base64
import json
from datetime import timedelta
from types import SimpleNamespace

import msgspec
from django.utils import timezone

from railtrainer.accounts.invitations import invite_instructor, new_link_token
from railtrainer.accounts.models import Role, User
from railtrainer.assignments.setting import create_assignment
from railtrainer.authoring.drafts import create_draft
from railtrainer.authoring.recording import stage_from
from railtrainer.courses.membership import add_instructor, create_course, enrol
from railtrainer.courses.models import Membership, Status, TeachingInvitation
from railtrainer.exercises.access import entries
from railtrainer.exercises.catalogue import catalogue
from railtrainer.jobs.models import Job, Lane
from railtrainer.jobs.queue import PLACES, join_queue, take_place
from railtrainer.lti.claims import Claims, Context, Picking
from railtrainer.lti.models import Launch, Platform, RegistrationLink
from railtrainer.materials.frames.storing import add_frame
from railtrainer.materials.layouts.storing import keep_layout
from railtrainer.materials.timetables.storing import create_timetable
from railtrainer.runs.attempts import start_assigned, start_unassigned
from railtrainer.runs.finishing import finish
from railtrainer.runs.journal import as_json
from railtrainer.runs.models import Ending, Run, RunMode
from railtrainer.runs.shared_endings import finish_shared
from railtrainer.runs.shared_runs import open_line, seat_student
from railtrainer.teaching.people import set_status
from simulators.lever_frame.frames import FRAMES
from simulators.station.trains.timetable import TIMETABLES
from tests.nx import ts2_line

STRAIGHT_ROUTE = "lever-frame-straight-route"
# One green dot.
PNG = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAIAAACQd1PeAAAADElEQVR4nGNgaGAAAAEEAIFw9selAAAAAElFTkSuQmCC"
)


def new_cast():
    """A class with its owner and two students; and a rival instructor with an outsider."""

    def person(login, role=Role.STUDENT):
        return User.objects.create(username=login, name=f"Sample {login}", role=role, password="!")

    owner, rival = person("owner", Role.INSTRUCTOR), person("rival", Role.INSTRUCTOR)
    student, classmate, outsider = person("student"), person("classmate"), person("outsider")
    course = create_course(instructor=owner, name="Signalling 1", time_zone="Europe/London")
    enrol(course=course, student=student, is_home=True)
    enrol(course=course, student=classmate, is_home=True)
    enrol(
        course=create_course(instructor=rival, name="Other", time_zone="UTC"),
        student=outsider,
        is_home=True,
    )

    def assign(exercise_id="lever-frame-straight-route", mode="practice", more=(), **terms):
        usual = {"time_limit_s": 600, "attempts": 1} if mode == "exam" else {}
        tasks = [(entries([name])[name], weight) for name, weight in [(exercise_id, 1), *more]]
        terms = {"title": f"Sample {mode}", **usual, **terms}
        return create_assignment(course=course, tasks=tasks, mode=mode, **terms)

    return SimpleNamespace(
        owner=owner,
        rival=rival,
        student=student,
        classmate=classmate,
        outsider=outsider,
        course=course,
        assign=assign,
    )


def work(run, *actions, times=None, ending=Ending.HANDED_IN):
    """Journal actions, a second apart unless timed, and finish. A number is a lever to pull."""
    run.refresh_from_db()
    times = times or [run.clock_ms + 1000 * n for n in range(1, len(actions) + 2)]
    first = run.journal.exclude(seq=None).count() + 1
    for seq, (action, at_ms) in enumerate(zip(actions, times, strict=False), first):
        action = {"do": "pull", "lever": action} if isinstance(action, int) else action
        run.journal.create(kind="action", at_ms=at_ms, seq=seq, json=as_json(action))
    Run.objects.filter(pk=run.pk).update(clock_ms=times[-1], epoch=run.epoch + 1)
    if ending:
        finish(run=run, ending=ending)
    run.refresh_from_db()
    return run


def sit(student, assignment, *actions, task=None):
    return work(start_assigned(student=student, assignment=assignment, task=task), *actions)


def published(owner, document):
    exercise = create_draft(owner=owner, document=document)
    exercise.published = exercise.draft
    exercise.save()
    return exercise


def fill_lane(lane, owner):
    """Take every place, as long jobs on another process would. Gives those jobs."""
    for place in range(PLACES):
        take_place(join_queue(owner_id=owner.pk, title="Sample job", lane=lane), place)
    jobs = Job.objects.filter(owner=owner, lane=lane)
    jobs.update(lease_ends_at=timezone.now() + timedelta(minutes=5))
    return jobs


def furnish(cast):
    """One of everything that a URL can name."""
    world, course, library = cast, cast.course, catalogue().exercises
    world.colleague = User.objects.create(username="colleague", name="C", role=Role.INSTRUCTOR)
    add_instructor(course=course, instructor=world.colleague)
    world.assistant = User.objects.create(username="assistant", name="Sample assistant")
    add_instructor(course=course, instructor=world.assistant, role=Role.ASSISTANT)
    world.keeper = User.objects.create(
        username="keeper", name="Sample keeper", role=Role.INSTRUCTOR, is_owner=True
    )
    world.removed = User.objects.create(username="removed", name="Sample removed")
    set_status(
        place=enrol(course=course, student=world.removed), status=Status.REMOVED, by=cast.owner
    )
    Membership.objects.create(
        course=course, user=cast.outsider, role=Role.STUDENT, status=Status.INVITED, name="Invited"
    )
    world.set_up_token = invite_instructor()
    world.teach_token = new_link_token(TeachingInvitation, course=course)

    world.exam = cast.assign(mode="exam", attempts=2)
    world.finished_run = sit(cast.student, world.exam, 1, 2, 3, 1)
    world.finished_run.comments.create(by=cast.owner, at_ms=1000, text="Sample comment")
    world.practice = cast.assign()
    world.open_run = start_assigned(student=cast.student, assignment=world.practice)
    cab = cast.assign(next(each.id for each in catalogue().graded() if each.simulator == "vcd"))
    world.recorder_run = start_assigned(student=cast.student, assignment=cab)
    world.record_name = "recorder"
    world.together, world.overview = cast.assign("block-three-boxes"), 0
    world.ended_line, world.line = (
        open_line(task=world.together.tasks.get(), by=cast.owner) for _ in range(2)
    )
    finish_shared(line=world.ended_line.run, ending=Ending.STOPPED)
    world.seat_run = seat_student(shared=world.line, name="Birley", student=cast.student)

    world.own_exercise = published(cast.owner, library[STRAIGHT_ROUTE].document)
    world.own_lesson = cast.owner.own_lessons.create(
        title="Sample lesson", bench="lever-frame-free-play", markdown="## Hello"
    )
    world.picture = world.own_lesson.pictures.create(data=PNG, content_type="image/png")
    stage = stage_from(library["lever-frame-free-play"], 1)
    world.recording = work(
        start_unassigned(user=cast.owner, document=stage, mode=RunMode.RECORDING), 2
    )

    world.frame = add_frame(
        owner=cast.owner, table=FRAMES["shunt-neck"].table, plan="shunt-neck", warnings=[]
    )
    world.guide, world.guide_picture = "instructors", "live-wall"
    world.british, world.csv = "british", "csv"
    world.job = join_queue(owner_id=cast.owner.pk, title="Sample job", lane=Lane.QUICK)
    world.timetable = create_timetable(
        owner=cast.owner, name="Sample", trains=TIMETABLES["table-1"]
    )
    world.booking = world.timetable.bookings.first()
    world.layout = keep_layout(owner=cast.owner, data=json.dumps(ts2_line(2)).encode())
    _link_to_a_platform(world)
    return world


def _link_to_a_platform(world):
    """The platform has no address that answers, and nothing here makes a request to it."""
    world.platform = Platform.objects.create(name="Sample platform", issuer="sample", client_id="1")
    linked = world.platform.courses.create(
        deployment_id="1", context_id="1", title="Sample course", course=world.course
    )
    linked.links.create(assignment=world.exam)
    world.owner.identities.create(issuer="sample", subject="owner")
    claims = Claims(
        sub="owner",
        deployment_id="1",
        roles=["Instructor"],
        context=Context("1"),
        picking=Picking("/"),
    )
    world.frame_name = "frame"
    world.launch = Launch.objects.create(
        id="launch",
        platform=world.platform,
        claims=msgspec.to_builtins(claims),
        user=world.owner,
        frame=world.frame_name,
        reply="signed",
    )
    world.registration_token = new_link_token(RegistrationLink, issued_by=world.keeper)


def as_from_an_earlier_core(run, *, differs):
    """With `differs`, that core's first event came at another time than today's does."""
    first, *rest = run.transcript
    transcript = [first | {"at_ms": first["at_ms"] + differs}, *rest]
    Run.objects.filter(pk=run.pk).update(core_revision=1, transcript=transcript)
