"""Locking tables as a kind of stored file."""

from railtrainer.imports.locking_table.reader import read_locking_table
from railtrainer.materials.frames.exports import export_frame
from railtrainer.materials.frames.models import OwnFrame
from railtrainer.materials.kind import FileKind
from simulators.lever_frame.interlocking.table import LockingTable

FRAME_KIND: FileKind[OwnFrame, tuple[LockingTable, list[str]]] = FileKind(
    model=OwnFrame,
    limit=100,
    noun="frame",
    plural="frames",
    list_title="Your locking tables",
    list_route="frames",
    page_route="frame",
    delete_route="frame_delete",
    id_parameter="frame_id",
    read=read_locking_table,
    for_list=lambda frames: frames.only("name", "changed_at"),
    export=export_frame,
)
