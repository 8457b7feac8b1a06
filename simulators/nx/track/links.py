"""Checking that a layout's parts join up, and dividing it into track circuits."""

from collections import Counter

from simulators.kernel.errors import InputError, one_of
from simulators.kernel.words import counted
from simulators.nx.track.layout import End, Joint, Layout, Signal, Switch, Track

Node = End | Joint | Signal | Switch
# A track, and whether it is its `from` end that is joined.
TrackEnd = tuple[Track, bool]

SIDES: dict[type, tuple[str, ...]] = {
    Signal: (":rear", ":ahead"),
    Switch: (":common", ":normal", ":reversed"),
    End: ("",),
    Joint: ("",),
}


def nodes_of(layout: Layout) -> list[Node]:
    return [*layout.signals, *layout.switches, *layout.ends, *layout.joints]


def crossings(layout: Layout) -> list[tuple[str, str]]:
    parts: list[Track | Switch] = [*layout.tracks, *layout.switches]
    return [(part.id, other) for part in parts for other in part.crosses]


def join(layout: Layout) -> dict[str, list[TrackEnd]]:
    """The track ends at each side of each node. Raises InputError, naming the item at fault."""
    nodes = nodes_of(layout)
    ids = [node.id for node in nodes] + [track.id for track in layout.tracks]
    for name, times in Counter(ids).items():
        if times > 1:
            raise InputError(f"{times} items have the id `{name}`.")
    by_id = {node.id: node for node in nodes}
    sides: dict[str, list[TrackEnd]] = {
        node.id + side: [] for node in nodes for side in SIDES[type(node)]
    }
    crossable = {track.id for track in layout.tracks} | {each.id for each in layout.switches}
    for track in layout.tracks:
        for side, is_start in ((track.start, True), (track.to, False)):
            if side not in sides:
                raise InputError(_broken_link(track, side, by_id))
            sides[side].append((track, is_start))
    for name, other in crossings(layout):
        if other not in crossable or other == name:
            raise InputError(f"`{name}` crosses `{other}`, which is not another track or switch.")
    for side, ends in sides.items():
        node = by_id[side.partition(":")[0]]
        wanted = 2 if isinstance(node, Joint) else 1
        if len(ends) != wanted:
            raise InputError(
                f"{type(node).__name__} `{node.id}` needs {counted(wanted, 'track')} "
                f"at `{side}`, and has: {one_of(track.id for track, _ in ends)}."
            )
    return sides


def _broken_link(track: Track, side: str, nodes: dict[str, Node]) -> str:
    node = nodes.get(side.partition(":")[0])
    if node is None:
        return f"Track `{track.id}` is joined to `{side}`, which is not in the layout."
    choices = one_of(f"`{node.id}{each}`" for each in SIDES[type(node)])
    return f"Track `{track.id}` is joined to `{side}`. Write one of: {choices}."


def circuits_of(layout: Layout, sides: dict[str, list[TrackEnd]]) -> dict[str, str]:
    """The circuit of each track and switch.

    Unless the layout names them, each switch and each track of a flat crossing has its own, and
    plain tracks that meet at a joint share one.
    """
    circuits = {each.id: each.circuit or f"{each.id}T" for each in layout.switches}
    crossed = {name for pair in crossings(layout) for name in pair}

    def is_plain(track: Track) -> bool:
        return not (track.circuit or track.id in crossed)

    for first in layout.tracks:
        spreading = [first]
        while spreading:
            track = spreading.pop()
            if track.id not in circuits:
                circuits[track.id] = first.circuit or f"{first.id}T"
                if is_plain(track):
                    met = sides[track.start] + sides[track.to]
                    spreading += [other for other, _ in met if is_plain(other)]
    for signal in layout.signals:
        rear, ahead = (circuits[sides[signal.id + side][0][0].id] for side in SIDES[Signal])
        if rear == ahead:
            raise InputError(
                f"Signal `{signal.id}` stands inside track circuit `{rear}`. "
                "It needs a different circuit on each side, to know when a train has passed it."
            )
    return circuits
