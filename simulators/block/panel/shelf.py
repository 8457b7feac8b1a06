"""One box: the lever frame's own panel, and the block shelf above it."""

from collections.abc import Mapping, Sequence
from typing import Any

from simulators.block import rules
from simulators.block.box import Box, End
from simulators.block.calls import words_of
from simulators.block.layout import BOX_M, HOME_M, WIDTH_M
from simulators.block.panel import instructor_choices
from simulators.block.profiles import NAMES
from simulators.block.trains.train import Train
from simulators.kernel.events import Action, Panel
from simulators.lever_frame import panel as of_the_frame

VEHICLE_M, AXLES_A_VEHICLE = 18, 4


def panel(box: Box, to_pass: Sequence[Train]) -> Panel:
    values = box.frame.panel()
    # The frame's display and technician are not part of these boxes.
    for name in ("lcd_1", "lcd_2", "beeps", "alarm", "technician"):
        del values[name]
    seen, defect = box.window or (None, "")
    values |= {
        "expected": "",
        "train_list": ",".join(f"{each.name} {each.road.direction}" for each in to_pass),
        "window_train": seen.name if seen else "",
        "window_defect": defect,
        "obstructed": ",".join(box.obstructed),
        "register": box.register.open_page,
        "private_number": box.numbers.next if box.profile.has_private_numbers else None,
    }
    for side, end in box.ends.items():
        values |= {f"{side}_{name}": value for name, value in _end_panel(end).items()}
    return values


def _end_panel(end: End) -> Panel:
    section, far, said = end.section, end.far, end.far.said
    values: Panel = {
        "heard": end.heard,
        "rings": end.rings,
        "beats": end.beats,
        "hearing": far.tapper.code,
        "tapping": end.tapper.code,
        "to_answer": far.rung.code if far.rung else "",
        "awaiting": end.rung.code if end.rung else "",
        "message": words_of(said.meaning, said.train_name, said.number) if said else "",
        "telephoning": end.said is not None,
        "dead": section.is_failed,
    }
    if section.token:
        return values | {"token": token_as_seen(end)}
    values |= {
        "needle_out": section.needle(end.road_out.direction),
        "needle_in": section.needle(end.road_in.direction),
        "handle": end.inbound.position,
        "winding": end.inbound.is_winding,
    }
    if section.kind == "axle_counter":
        values["axles"] = None if section.is_failed else _axles(end)
    return values


def token_as_seen(end: End) -> str:
    token = end.section.token
    assert token
    if token.is_at("released", end.road_out.direction):
        return "free"
    is_outward = token.is_at("withdrawn", end.road_out.direction)
    if is_outward or token.is_at("handed_in", end.road_in.direction):
        return "in_hand"
    return "out" if token.is_out else token.place


def _axles(end: End) -> int:
    line = end.inbound
    lengths = [train.stock.length_m for train in line.inside]
    vehicles = round(sum(lengths) / VEHICLE_M) + bool(
        line.stranded and line.stranded not in line.inside
    )
    return vehicles * AXLES_A_VEHICLE


def drawing(box: Box, faults: Mapping[str, Action]) -> dict[str, Any]:
    profile, frame = box.profile, of_the_frame.drawing(box.frame.frame)
    codes = [
        [code, profile.name_of(meaning, code)]
        for code, meanings in profile.meanings.items()
        for meaning in meanings
    ]
    clearing_m = HOME_M + profile.clearing_m
    return {
        **{name: frame[name] for name in ("name", "levers", "plan")},
        **instructor_choices(faults),
        "profile": profile.title,
        "token_maker": profile.token_maker,
        "has_numbers": profile.has_private_numbers,
        "has_welwyn": "welwyn" in box.controls,
        "codes": sorted(codes, key=lambda each: each[1] != NAMES["attention"]),
        "messages": [[key, name] for key, name in NAMES.items() if key not in rules.BELL_ONLY],
        "neighbours": box.neighbours,
        "sections": {side: end.section.kind for side, end in box.ends.items()},
        "box_x": BOX_M,
        "clearing_x": {"down": clearing_m, "up": WIDTH_M - clearing_m},
        "home_x": {"down": HOME_M, "up": WIDTH_M - HOME_M},
    }
