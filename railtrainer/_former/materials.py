"""Former names in the apps that keep stored files."""

from simulators._former.resolver import FormerNames

TABLE = FormerNames(
    modules={
        "railtrainer.frames": "railtrainer.materials.frames",
        "railtrainer.frames.access": "railtrainer.materials.frames.access",
        "railtrainer.frames.analysis": "railtrainer.materials.frames.analysis",
        "railtrainer.frames.documents": "railtrainer.materials.frames.documents",
        "railtrainer.frames.forms": "railtrainer.materials.frames.forms",
        "railtrainer.frames.keeping": "railtrainer.materials.frames.keeping",
        "railtrainer.frames.models": "railtrainer.materials.frames.models",
        "railtrainer.frames.proof_views": "railtrainer.materials.frames.proof_views",
        "railtrainer.frames.urls": "railtrainer.materials.frames.urls",
        "railtrainer.frames.validation": "railtrainer.materials.frames.validation",
        "railtrainer.frames.views": "railtrainer.materials.frames.views",
        "railtrainer.layouts": "railtrainer.materials.layouts",
        "railtrainer.layouts.access": "railtrainer.materials.layouts.access",
        "railtrainer.layouts.forms": "railtrainer.materials.layouts.forms",
        "railtrainer.layouts.keeping": "railtrainer.materials.layouts.keeping",
        "railtrainer.layouts.models": "railtrainer.materials.layouts.models",
        "railtrainer.layouts.urls": "railtrainer.materials.layouts.urls",
        "railtrainer.layouts.validation": "railtrainer.materials.layouts.validation",
        "railtrainer.layouts.views": "railtrainer.materials.layouts.views",
        "railtrainer.timetables": "railtrainer.materials.timetables",
        "railtrainer.timetables.access": "railtrainer.materials.timetables.access",
        "railtrainer.timetables.editing": "railtrainer.materials.timetables.editing",
        "railtrainer.timetables.forms": "railtrainer.materials.timetables.forms",
        "railtrainer.timetables.importing": "railtrainer.materials.timetables.importing",
        "railtrainer.timetables.listing": "railtrainer.materials.timetables.listing",
        "railtrainer.timetables.models": "railtrainer.materials.timetables.models",
        "railtrainer.timetables.shifts": "railtrainer.materials.timetables.shifts",
        "railtrainer.timetables.urls": "railtrainer.materials.timetables.urls",
        "railtrainer.timetables.views": "railtrainer.materials.timetables.views",
        "railtrainer.timetables.working": "railtrainer.materials.timetables.working",
    },
)
