"""What has been proved of a stored frame."""

import json

import msgspec

from railtrainer.materials.frames.analysis import Analysis, analyse
from railtrainer.materials.frames.models import OwnFrame


def stored_analysis(frame: OwnFrame) -> Analysis | None:
    return msgspec.convert(json.loads(frame.analysis), Analysis) if frame.analysis else None


def analyse_frame(*, frame: OwnFrame) -> None:
    frame.analysis = json.dumps(msgspec.to_builtins(analyse(frame.whole, frame.built_in_plan)))
    OwnFrame.objects.filter(pk=frame.pk, revision=frame.revision).update(analysis=frame.analysis)
