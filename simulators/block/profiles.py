"""British and Indian practice, as data.

The codes come from public summaries, and are no railway's current rule book.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from simulators.lever_frame.actions import TrainKind

ProfileName = Literal["british", "indian"]
TrainClass = Literal[0, 1, 2, 3, 4, 5, 6, 7, 8]
# What one box can tell another. The profile gives some a bell code; the rest go by telephone.
Meaning = Literal[
    "attention",
    "offer",
    "refusal",
    "line_clear",
    "entering",
    "out_of_section",
    "cancelling",
    "obstruction",
    "blocking_back",
    "blocking_back_outside",
    "examine",
    "no_tail_lamp",
    "no_tail_lamp_rear",
    "divided",
    "train_complete",
    "check_instrument",
    "testing",
]

NAMES: dict[Meaning, str] = {
    "attention": "Call attention",
    "offer": "Is line clear?",
    "refusal": "I cannot accept the train",
    "line_clear": "Line is clear",
    "entering": "Train entering section",
    "out_of_section": "Train out of section, or obstruction removed",
    "cancelling": "Cancelling",
    "obstruction": "Obstruction danger",
    "blocking_back": "Blocking back inside the home signal",
    "blocking_back_outside": "Blocking back outside the home signal",
    "examine": "Stop and examine train",
    "no_tail_lamp": "Train passed without tail lamp (to the box ahead)",
    "no_tail_lamp_rear": "Train passed without tail lamp (to the box in rear)",
    "divided": "Train divided",
    "train_complete": "The train has been examined, and is complete",
    "check_instrument": "Your instrument does not show Line Clear",
    "testing": "Testing",
}

# The first figure of a train's number is its class.
CLASSES: dict[int, tuple[str, TrainKind]] = {
    1: ("express", "passenger"),
    2: ("local train", "passenger"),
    3: ("parcels", "passenger"),
    4: ("fast freight", "goods"),
    5: ("empty coaches", "passenger"),
    6: ("freight", "goods"),
    7: ("slow freight", "goods"),
    8: ("slowest freight", "goods"),
    0: ("light engine", "engine"),
}


@dataclass(frozen=True)
class Profile:
    title: str
    codes: Mapping[Meaning, str]
    # The code that offers a train of each class.
    offers: Mapping[int, str]
    # These are sent at once. Every other code follows a call for attention.
    without_attention: tuple[Meaning, ...]
    # How far beyond the home signal the line must be clear before a train is accepted.
    clearing_m: int
    token_maker: str
    # A train is described by telephone, and Line Clear is confirmed with a private number.
    has_private_numbers: bool = False
    # The handle cannot leave Train on Line until the train has arrived.
    locks_handle: bool = False

    def code_for(self, meaning: Meaning, train_class: int = 2) -> str | None:
        return self.offers[train_class] if meaning == "offer" else self.codes.get(meaning)

    @cached_property
    def meanings(self) -> dict[str, list[Meaning]]:
        """By code. Where a code has two meanings, the state of the section decides."""
        found: dict[str, list[Meaning]] = {code: ["offer"] for code in self.offers.values()}
        for meaning, code in self.codes.items():
            found.setdefault(code, []).append(meaning)
        return found

    def name_of(self, meaning: Meaning, code: str) -> str:
        classes = [number for number, each in self.offers.items() if each == code]
        if meaning == "offer" and len(classes) == 1:
            return f"Is line clear? Class {classes[0]}, {CLASSES[classes[0]][0]}"
        return NAMES[meaning]


PROFILES: dict[ProfileName, Profile] = {
    "british": Profile(
        "British",
        codes={
            "attention": "1",
            "entering": "2",
            "out_of_section": "2-1",
            "cancelling": "3-5",
            "obstruction": "6",
            "blocking_back": "2-4",
            "blocking_back_outside": "3-3",
            "examine": "7",
            "no_tail_lamp": "9",
            "no_tail_lamp_rear": "4-5",
            "divided": "5-5",
            "testing": "16",
        },
        offers={
            1: "4",
            2: "3-1",
            3: "1-3-1",
            4: "3-1-1",
            5: "2-2-1",
            6: "5",
            7: "4-1",
            8: "3-2",
            0: "2-3",
        },
        without_attention=("attention", "entering", "obstruction"),
        # 440 yards.
        clearing_m=402,
        token_maker="Tyer's",
    ),
    "indian": Profile(
        "Indian",
        codes={
            "attention": "1",
            "entering": "3",
            "out_of_section": "4",
            "cancelling": "5",
            "obstruction": "6",
            "refusal": "6",
            "examine": "6-1",
            "no_tail_lamp": "6-2",
            "no_tail_lamp_rear": "6-2",
            "divided": "6-3",
            "testing": "16",
        },
        offers=dict.fromkeys(CLASSES, "2"),
        without_attention=("attention", "obstruction", "refusal"),
        # The signals here have two aspects. With multiple-aspect signals it would be 180 m.
        clearing_m=400,
        token_maker="Neale's",
        has_private_numbers=True,
        locks_handle=True,
    ),
}
