"""A judge of safety that knows nothing of the dangers. It reads the panel and ordinary events.

It is for scenarios in which the PC, left alone, has no accident.
"""

HAS_ITS_PLATFORM = {"accepted", "through", "arriving", "standing", "ready", "leaving", "wrecked"}
SIGNALS = ("arrival_up", "arrival_down", "departure_up", "departure_down")


class Judge:
    def __init__(self, play):
        self.play = play
        self._seen = []
        self._put_back = set()

    def take(self, action):
        """Take the trainee's action, and watch what it does."""
        play = self.play
        before = play.core.panel()
        if play.apply(play.read_action(action, instructor=False)):
            return
        if action["do"] == "accept" and not _is_clear_for(action["train"], before):
            self._seen.append("accepted into an obstruction")
        if action["do"] == "write_port" and action["port"] == 0x304 and before["program"] != "none":
            self._watch_signals(before, play.core.panel())

    def findings(self):
        found, platforms = list(self._seen), {}
        for event in self.play.events:
            if event.kind == "train_in":
                platforms[event.facts["train"]] = event.facts["platform"]
            elif event.kind in ("train_departed", "wreck_cleared"):
                platforms.pop(event.facts["train"], None)
            elif event.kind in ("collision", "signal_passed_at_danger"):
                found.append(event.kind)
            elif event.kind == "platform_freed" and event.facts["platform"] in platforms.values():
                is_automatic = self.play.exercise.scenario.get("mode") != "manual"
                found += ["freed an occupied platform"] * is_automatic
        return found

    def _watch_signals(self, before, after):
        for name in SIGNALS:
            change = before[f"signal_{name}"], after[f"signal_{name}"]
            if change == ("green", "red"):
                self._put_back.add(name)
            elif change == ("red", "green") and name not in self._put_back:
                # On single step, the trainee may be writing what the PC was about to write.
                is_ahead_of_the_pc = before["program_line"] == "latch"
                self._seen += ["cleared a signal by hand"] * (not is_ahead_of_the_pc)


def _is_clear_for(number, panel):
    rows = {each: panel[f"train_{each}"].split(",") for each in panel["board"].split(",")}
    platform = rows.pop(number)[1]
    taken = [there for state, there, _ in rows.values() if state in HAS_ITS_PLATFORM]
    return platform not in [*taken, *panel["blocked"].split(",")]
