"""Whatever is done and whatever fails, the station can be put right, and no collision is hidden."""

import random
from itertools import combinations

import pytest

from simulators.station.trains import collisions
from simulators.station.trains.timetable import full_time
from tests.simulators.station.driving import Driven, train

LATCH_BYTES = (0xAA, 0x6A, 0x9A, 0x5A, 0xA5, 0x55)
PLATFORMS = "123"


class Watched(Driven):
    """It looks every second for trains in one place, from the panel alone, as they are drawn."""

    def __init__(self, *trains, **scenario):
        super().__init__(*trains, **scenario)
        self.ways = {each["number"]: each["direction"] for each in trains}
        self.rows = self.core.drawing()["platforms"]
        self.hidden_overlaps = []

    def wait(self, seconds):
        for _ in range(seconds):
            super().wait(1)
            traffic = self.core.equipment.traffic
            if sum(each.passed_m >= 360 for each in traffic.journeys.values()) > 1:
                self._look()

    def _look(self):
        panel = self.core.panel()
        in_sight = [number for number in self.ways if f"motion_{number}" in panel]
        for pair in combinations(in_sight, 2):
            one, other = (self._places(panel, number) for number in pair)
            if any(abs(one[x] - other[x]) < 14 for x in one.keys() & other.keys()):
                crashed = {each for facts in self.facts("collision") for each in facts.values()}
                self.hidden_overlaps += [] if crashed.issuperset(pair) else [pair]

    def _places(self, panel, number):
        """How far across the diagram the train is, at every fifth metre along it."""
        phases = [[*map(float, each.split(","))] for each in panel[f"motion_{number}"].split(";")]
        start_ms, start_m, speed, accel = [p for p in phases if p[0] <= self.now_s * 1000][-1]
        seconds = self.now_s - start_ms / 1000
        front = start_m + speed * seconds + accel * seconds**2 / 2
        is_up = self.ways[number] == "up"
        main, row = -26 if is_up else 26, self.rows.index(panel[f"train_{number}"].split(",")[1])
        places = {}
        for metres in range(int(front - 195) // 5 * 5, int(front), 5):
            through = min(max((min(metres, 1400 - metres) - 375) / 170, 0), 1)
            across = main + ((row - 1) * 52 - main) * through**2 * (3 - 2 * through)
            places[metres if is_up else 1400 - metres] = across
        return places


def upset(seed, **scenario):
    chance = random.Random(seed)
    trains = [
        train(
            f"t{n}",
            chance.choice(["up", "down"]),
            chance.choice(PLATFORMS),
            full_time(36_000 + chance.randrange(240)),
            chance.choice([0, 0, 20, 60]),
        )
        for n in range(6)
    ]
    station = Watched(*trains, platforms=list(PLATFORMS), **scenario)
    core = station.core
    station.wait(100)
    for _ in range(chance.randrange(20, 120)):
        station.wait(chance.randrange(9))
        if chance.random() < 0.05:
            core.apply(chance.choice([*core.faults().values()]))
        elif "mode" in scenario:
            order = chance.choice(["accept"] * 4 + ["depart"] * 4 + ["hold", "replatform"])
            to = {"platform": chance.choice(PLATFORMS)} if order == "replatform" else {}
            for each in chance.sample(trains, 2):
                station.do(order, train=each["number"], **to)
        elif chance.random() < 0.15:
            station.write(0x304, chance.choice(LATCH_BYTES))
        elif chance.random() < 0.03:
            station.do("program", state="stepping")
        elif chance.random() < 0.3:
            core.apply(chance.choice(core.controls()))
    station.do("repair")
    return station


def work_by_hand(station):
    for way in ("up", "down"):
        station.do("sensor", name=f"departure_{way}")
    rows = {n: station[f"train_{n}"].split(",") for n in station["board"].split(",") if n}
    waiting = ("expected", "offered", "approaching", "held")
    for number, (state, platform, _) in rows.items():
        if state not in waiting:
            station.do("depart", train=number)
        elif all(row[0] in waiting or row[1] != platform for row in rows.values()):
            station.do("accept", train=number)


def restart_the_card(station):
    for name in filter(None, station["held"].split(",")):
        station.do("switch", name=name, closed=False)
    station.do("program", state="running")
    station.write(0x300, 0x13)
    station.write(0x301, 0x00, 0x00, 0xF0)


def work_the_pc(station):
    station.do("correct_lists")


def put_right(station, work):
    """Returns the dangers that the operator raised."""
    before = len(station.facts("danger"))
    for _ in range(300):
        work(station)
        station.wait(20)
        if not station["board"]:
            break
    work(station)
    locks = [station[f"platform_{name}"] for name in PLATFORMS] + [station["waiting"]]
    assert (station["board"], station["routes_locked"], any(locks)) == ("", 0, False)
    assert station["status"] == 0x55
    return station.facts("danger")[before:]


@pytest.mark.parametrize("seed", range(40))
def test_by_hand_every_train_can_be_got_away_and_no_collision_is_hidden(seed):
    station = upset(seed, mode="manual")
    assert put_right(station, work_by_hand) == []
    assert station.hidden_overlaps == []
    assert station.facts("signalled_into_obstruction") or not station.facts("collision")


@pytest.mark.parametrize("seed", range(40))
def test_in_automatic_every_train_can_be_got_away_and_no_collision_is_hidden(seed):
    station = upset(seed, traffic=True)
    restart_the_card(station)
    raised = put_right(station, work_the_pc)
    assert station.hidden_overlaps == []
    # What was done to the card before it was put right may still come to light.
    assert {each["danger"] for each in raised} <= {"sensor_silenced", "into_occupied_platform"}


def test_the_watch_notices_trains_that_pass_through_one_another(monkeypatch):
    monkeypatch.setattr(collisions, "_touch_ms", lambda *_: None)
    assert any(upset(seed, mode="manual").hidden_overlaps for seed in range(10))
