"""Storing layouts. Each function raises InputError, having stored nothing, or is whole."""

from railtrainer.accounts.models import User
from railtrainer.imports.layout.reader import plain_layout
from railtrainer.materials.layouts.kind import LAYOUT_KIND
from railtrainer.materials.layouts.models import OwnLayout
from railtrainer.materials.storing import store_file
from railtrainer.materials.uploads import first_warnings
from simulators.nx.track.layout import Layout

__all__ = ["add_layout", "keep_layout"]


def add_layout(*, owner: User, layout: Layout, warnings: list[str]) -> OwnLayout:
    return store_file(
        kind=LAYOUT_KIND,
        owner=owner,
        name=layout.name,
        content=plain_layout(layout),
        warnings=first_warnings(warnings),
    )


def keep_layout(*, owner: User, data: bytes) -> OwnLayout:
    """As `add_layout`, for a program that has the bytes of a file."""
    layout, warnings = LAYOUT_KIND.read(data)
    return add_layout(owner=owner, layout=layout, warnings=warnings)
