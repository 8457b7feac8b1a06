"""Layouts as a kind of stored file."""

from railtrainer.imports.layout.reader import read_layout
from railtrainer.materials.kind import FileKind
from railtrainer.materials.layouts.exports import export_layout
from railtrainer.materials.layouts.models import OwnLayout
from simulators.nx.track.layout import Layout

LAYOUT_KIND: FileKind[OwnLayout, tuple[Layout, list[str]]] = FileKind(
    model=OwnLayout,
    limit=50,
    noun="layout",
    plural="layouts",
    list_title="Your layouts",
    list_route="layouts",
    page_route="layout",
    delete_route="layout_delete",
    id_parameter="layout_id",
    read=read_layout,
    for_list=lambda layouts: layouts.only("name", "uploaded_at"),
    export=export_layout,
)
