"""Controls, office to field: each station's word, then its complement, then the field's check."""

from collections import deque
from collections.abc import Callable
from typing import Literal, NamedTuple

from simulators.kernel.timeline import Timeline
from simulators.nx import events
from simulators.nx.equipment.code_line.cable import Cable
from simulators.nx.equipment.code_line.code import (
    FUNCTION_BITS,
    FUNCTION_MASK,
    WORD_BITS,
    WORD_MASK,
    Chart,
    Function,
    address,
    bits,
    with_complement,
    word_for,
)

MESSAGE_MS = 70
MESSAGE_BITS = 2 * WORD_BITS
MESSAGES_KEPT = 16

Verdict = Literal["executed", "not_complementary", "no_such_station", "not_received"]


class Message(NamedTuple):
    at_ms: int
    station: int
    sent: int
    received: int | None
    verdict: Verdict


class Share(NamedTuple):
    """The functions of a control that are the trainee's doing, and not a script's or the line's."""

    asked: int = 0
    # Those of them that were made or changed by hand, so that the office did not check them.
    unchecked: int = 0


def disagreements(message: int) -> int:
    """The comparator: a bit for each step at which the two registers are not opposite."""
    return (message >> WORD_BITS ^ message ^ WORD_MASK) & WORD_MASK


class ControlLine:
    def __init__(
        self,
        timeline: Timeline,
        chart: Chart,
        cable: Cable,
        execute: Callable[[int, int], None] = lambda station, functions: None,
    ) -> None:
        self._timeline = timeline
        self._chart = chart
        self._cable = cable
        # Told the station that accepts a control, its functions, and the trainee's share of them.
        self.on_accepted: Callable[[int, int, Share], None] = lambda station, functions, share: (
            execute(station, functions)
        )
        # A pulsed function is sent once. A held one is sent in every cycle.
        self._pulsed: dict[int, int] = {}
        self._held: dict[int, int] = {}
        self._pulsed_by_trainee: dict[int, int] = {}
        self._cycle: deque[int] = deque()
        self._starts: list[tuple[int, ...]] = []
        self._by_hand: deque[tuple[int, bool]] = deque()
        self.busy = False
        self.messages: deque[Message] = deque(maxlen=MESSAGES_KEPT)
        # Bits to turn over in the next message that carries a function.
        self.flips = 0
        self._flipped_by_trainee = 0

    @property
    def start_is_stored(self) -> bool:
        return bool(self._starts)

    @property
    def words_waiting(self) -> int:
        return len(self._by_hand)

    def pulse(self, function: Function, by_trainee: bool = False) -> None:
        station, mask = self._chart.controls[function]
        if by_trainee:
            self._pulsed_by_trainee[station] = self._pulsed_by_trainee.get(station, 0) | mask
        self._pulsed[station] = self._pulsed.get(station, 0) | mask
        self.start(station)

    def is_waiting(self, function: Function) -> bool:
        station, mask = self._chart.controls[function]
        return bool(self._pulsed.get(station, 0) & mask)

    def withdraw(self, function: Function) -> None:
        """Drop a pulse that has not gone yet."""
        station, mask = self._chart.controls[function]
        self._pulsed[station] = self._pulsed.get(station, 0) & ~mask
        self._pulsed_by_trainee[station] = self._pulsed_by_trainee.get(station, 0) & ~mask

    def hold(self, function: Function, on: bool) -> None:
        station, mask = self._chart.controls[function]
        before = self._held.get(station, 0)
        self._held[station] = before | mask if on else before & ~mask
        if self._held[station] != before:
            self.start(station)

    def start(self, station: int) -> None:
        """Send the cycle of this station's location. A start during a cycle is stored."""
        if self._chart.cycles[station] not in self._starts:
            self._starts.append(self._chart.cycles[station])
        self._wake()

    def send_by_hand(self, word: int, by_trainee: bool = False) -> None:
        self._by_hand.append((word, by_trainee))
        self._wake()

    def flip(self, bit: int, by_trainee: bool) -> bool:
        """Mark a bit of the next message to be turned over, or unmark it. Says if it is marked."""
        mask = 1 << MESSAGE_BITS - bit
        self.flips ^= mask
        self._flipped_by_trainee = (self._flipped_by_trainee | mask * by_trainee) & self.flips
        return bool(self.flips & mask)

    def _wake(self) -> None:
        if not self.busy:
            self.busy = True
            self._timeline.after(0, "control", self._send_next)

    def _send_next(self) -> None:
        by_hand = bool(self._by_hand) and not self._cycle
        if by_hand:
            word, by_trainee = self._by_hand.popleft()
            station = word >> FUNCTION_BITS
            share = Share(word, word) if by_trainee else Share()
        else:
            if not self._cycle and self._starts:
                self._cycle.extend(self._starts.pop(0))
            if not self._cycle:
                self.busy = False
                return
            station = self._cycle.popleft()
            word = word_for(station, self._pulsed.pop(station, 0) | self._held.get(station, 0))
            share = Share(self._pulsed_by_trainee.pop(station, 0))
        flips = 0
        if self.flips and (by_hand or word & FUNCTION_MASK):
            changed = (self._flipped_by_trainee | self._flipped_by_trainee >> WORD_BITS) & WORD_MASK
            # At another station, every function means something that nobody asked for.
            changed = FUNCTION_MASK if changed > FUNCTION_MASK else changed
            share = Share(share.asked | changed, share.unchecked | changed)
            flips, self.flips, self._flipped_by_trainee = self.flips, 0, 0
        self._timeline.after(
            MESSAGE_MS, "control", lambda: self._receive(station, word, flips, by_hand, share)
        )

    def _receive(self, station: int, word: int, flips: int, by_hand: bool, share: Share) -> None:
        sent = with_complement(word)
        received = sent ^ flips ^ self._cable.noise(MESSAGE_BITS)
        heard_as = received >> WORD_BITS + FUNCTION_BITS
        taker = heard_as if by_hand else station - address(station) + heard_as
        verdict: Verdict = "executed"
        if not self._cable.reaches(station):
            verdict = "not_received"
        elif disagreements(received):
            verdict = "not_complementary"
        elif (
            taker not in self._chart.cycles
            or address(taker) != heard_as
            or not self._cable.reaches(taker)
        ):
            verdict = "no_such_station"
        arrived = None if verdict == "not_received" else received
        self.messages.append(Message(self._timeline.now_ms, station, sent, arrived, verdict))
        if by_hand or flips:
            self._report(station, taker, received, verdict)
        if verdict == "executed":
            functions = received >> WORD_BITS & FUNCTION_MASK
            share = Share(share.asked & functions, share.unchecked & functions)
            self.on_accepted(taker, functions, share)
        self._send_next()

    def _report(self, station: int, taker: int, received: int, verdict: Verdict) -> None:
        if verdict == "executed":
            word = bits(received >> WORD_BITS)
            self._timeline.record(events.CONTROL_EXECUTED, station=taker, word=word)
        else:
            steps = [n for n, bit in enumerate(bits(disagreements(received)), 1) if bit == "1"]
            self._timeline.record(
                events.CONTROL_REJECTED, station=station, cause=verdict, steps=steps
            )
