"""Each kind's limit as a constant. Setting one sets the limit in the kind's declaration."""

import sys
from types import ModuleType

from railtrainer.materials.frames.kind import FRAME_KIND
from railtrainer.materials.layouts.kind import LAYOUT_KIND
from railtrainer.materials.timetables.kind import TIMETABLE_KIND
from railtrainer.materials.views import AnyKind


class _Limit:
    def __init__(self, kind: AnyKind) -> None:
        self._kind, self._declared = kind, kind.limit

    def __get__(self, module: object, owner: type) -> int:
        return self._kind.limit

    def __set__(self, module: object, limit: int) -> None:
        self._kind.limit = limit

    def __delete__(self, module: object) -> None:
        """This is how `mock.patch` undoes its change."""
        self._kind.limit = self._declared


class _Limits(ModuleType):
    MOST_FRAMES = _Limit(FRAME_KIND)
    MOST_LAYOUTS = _Limit(LAYOUT_KIND)
    MOST_TIMETABLES = _Limit(TIMETABLE_KIND)


sys.modules[__name__].__class__ = _Limits
