"""What can be done on the section."""

from typing import Annotated, Literal

import msgspec

from simulators.axle_counter.equipment.signal_chain import TOP_KMH, WALKING_KMH
from simulators.axle_counter.scenario import (
    PASSENGER,
    USUAL_DATA_LINE,
    USUAL_OFFSET_MM,
    DataLine,
    End,
    FaultName,
    InputKohm,
    Millimetres,
    Parting,
    R1Kohm,
    R2Kohm,
    Rake,
    ReferenceVolts,
    SmoothingNf,
    Speed,
    Stops,
    Volts,
)
from simulators.kernel.events import Action


class Select(Action, frozen=True, tag="select"):
    end: End


class Dispatch(Action, frozen=True, tag="dispatch"):
    """Start the waiting train. At caution, it is authorised to pass its signal at red."""

    end: End
    caution: bool = False


class SendEngine(Action, frozen=True, tag="send_engine"):
    """A light engine goes through at caution, or brings back whatever it finds."""

    end: End


class Verify(Action, frozen=True, tag="verify"):
    """Have the line examined."""


class AskCooperation(Action, frozen=True, tag="ask_cooperation"):
    pass


class Reset(Action, frozen=True, tag="reset"):
    pass


class Adjust(Action, frozen=True, tag="adjust"):
    """What is left out stays as it is."""

    end: End
    alignment_mm: Millimetres | None = None
    lower_v: Volts | None = None
    upper_v: Volts | None = None
    # Parts to fit to its circuit.
    input_kohm: InputKohm | None = None
    smoothing_nf: SmoothingNf | None = None
    r1_kohm: R1Kohm | None = None
    r2_kohm: R2Kohm | None = None
    reference_v: ReferenceVolts | None = None


class TryHead(Action, frozen=True, tag="test_head"):
    """Draw a test wheel over a head. The evaluator does not hear of it."""

    end: End
    speed_kmh: Annotated[int, msgspec.Meta(ge=WALKING_KMH, le=TOP_KMH)] = WALKING_KMH


class Report(Action, frozen=True, tag="report"):
    """Call the technician to a fault."""

    fault: FaultName
    end: End = "a"


class Wheels(Action, frozen=True, tag="wheels"):
    """The test bench puts counts straight into the evaluator."""

    end: End
    way: Literal["in", "out"]
    count: Annotated[int, msgspec.Meta(ge=1, le=100_000)] = 1


class Inject(Action, frozen=True, tag="inject"):
    fault: FaultName
    end: End = "a"
    offset_mm: Millimetres = USUAL_OFFSET_MM
    line: DataLine = USUAL_DATA_LINE


class Repair(Action, frozen=True, tag="repair"):
    fault: FaultName | None = None
    end: End | None = None


class SendTrain(Action, frozen=True, tag="send_train"):
    """Bring a train up to a signal, where it waits to be dispatched."""

    start: End
    vehicles: Rake = PASSENGER
    speed_kmh: Speed = 80
    stops: Stops = ()
    parts: Parting | None = None


class ClearLine(Action, frozen=True, tag="clear_line"):
    """Lift every vehicle off the line, as after an accident. The evaluator is not told."""
