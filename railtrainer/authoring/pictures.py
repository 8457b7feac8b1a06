"""Pictures in an instructor's own lesson."""

import re

from django.urls import reverse

from railtrainer.exercises.models import LessonPicture, OwnLesson
from simulators.kernel.errors import InputError

LARGEST_PICTURE_BYTES = 2_000_000
MOST_PICTURES = 30
# SVG is not among them, because it can hold a script.
SIGNATURES = {
    "image/png": rb"\x89PNG\r\n\x1a\n",
    "image/jpeg": rb"\xff\xd8\xff",
    "image/gif": rb"GIF8[79]a",
    "image/webp": rb"RIFF....WEBP",
}


def picture_type(data: bytes) -> str:
    """The content tells the type. Raises InputError."""
    if len(data) > LARGEST_PICTURE_BYTES:
        raise InputError(f"A picture can be {LARGEST_PICTURE_BYTES // 10**6} MB at most.")
    for content_type, signature in SIGNATURES.items():
        if re.match(signature, data, re.DOTALL):
            return content_type
    raise InputError("This is not a PNG, JPEG, GIF or WebP picture. Save it as one of those.")


def add_picture(*, lesson: OwnLesson, data: bytes, description: str) -> None:
    """It is put at the end of the text, where its line can be moved from."""
    picture = lesson.pictures.create(
        data=data, content_type=picture_type(data), description=description
    )
    words = re.sub(r"[\[\]\\]", r"\\\g<0>", description)
    lesson.markdown += f"\n\n![{words}]({reverse('lesson_picture', args=[picture.pk])})"
    lesson.save(update_fields=["markdown"])


def remove_picture(*, lesson: OwnLesson, picture: LessonPicture) -> None:
    address = re.escape(reverse("lesson_picture", args=[picture.pk]))
    line = rf"!\[(?:\\.|[^\]\\]){{0,600}}\]\({address}\)"
    lesson.markdown = re.sub(line, "", lesson.markdown).rstrip()
    lesson.save(update_fields=["markdown"])
    picture.delete()
