"""Import one station's day from a generated GTFS feed, and report the time and memory taken.

    python -m benchmarks.gtfs_import [--rows 1000000]

It runs `validate timetable`, and exits 1 if its processor time or memory is over a bound.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

import psutil

MOST_S, MOST_MB = 15, 300
GIVE_UP_S = 300
CALLS_A_TRIP, TRIPS_A_ROUTE = 20, 500
MANAGE = Path(__file__).resolve().parent.parent / "manage.py"


def stop_times(trips: int) -> Iterator[str]:
    yield "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type"
    for trip in range(trips):
        route, turn = divmod(trip, TRIPS_A_ROUTE)
        for call in range(CALLS_A_TRIP):
            at_s = 5 * 3600 + turn * 140 + call * 173 + route
            clock = f"{at_s // 3600:02}:{at_s // 60 % 60:02}:{at_s % 60:02}"
            stop = CALLS_A_TRIP - 1 - call if turn % 2 else call
            yield f"trip-{trip:08}-weekday,{clock},{clock},s{route}-{stop},{call + 1},0,0"


def write_feed(path: Path, trips: int, *, directions: bool) -> None:
    routes = range(-(-trips // TRIPS_A_ROUTE))
    files: dict[str, Iterable[str]] = {
        "calendar_dates.txt": ["service_id,date,exception_type", "day,20250303,1"],
        "routes.txt": ["route_id,route_type", *(f"r{route},2" for route in routes)],
        "stops.txt": [
            "stop_id,stop_name,stop_lat,stop_lon",
            *(
                f"s{r}-{n},Station {r}-{n},{50 + n / 50},0"
                for r in routes
                for n in range(CALLS_A_TRIP)
            ),
        ],
        "trips.txt": [
            "trip_id,route_id,service_id,direction_id",
            *(
                f"trip-{n:08}-weekday,r{n // TRIPS_A_ROUTE},day,{n % 2 if directions else ''}"
                for n in range(trips)
            ),
        ],
        "stop_times.txt": stop_times(trips),
    }
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, lines in files.items():
            with archive.open(name, "w") as file:
                for line in lines:
                    file.write(f"{line}\n".encode())


def measure(feed: Path) -> tuple[int, float, float, float]:
    """The trains found, the seconds of wall and processor time, and the peak memory in MB."""
    command = [sys.executable, str(MANAGE), "validate", "timetable", str(feed), "--json"]
    command += ["--station", "Station 0-7", "--date", "2025-03-03"]
    started, cpu_s, peak_mb = time.monotonic(), 0.0, 0.0
    with tempfile.TemporaryFile() as report, subprocess.Popen(command, stdout=report) as child:
        process = psutil.Process(child.pid)
        while child.poll() is None:
            if time.monotonic() - started > GIVE_UP_S:
                child.kill()
            with suppress(psutil.Error):
                family = [process, *process.children()]
                peak_mb = max(peak_mb, sum(each.memory_info().rss for each in family) / 1e6)
                cpu_s = max(cpu_s, sum(sum(each.cpu_times()[:2]) for each in family))
            time.sleep(0.02)
        if child.returncode:
            raise SystemExit("The import failed.")
        report.seek(0)
        return len(json.load(report)["trains"]), time.monotonic() - started, cpu_s, peak_mb


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000, help="rows in stop_times.txt")
    trips = parser.parse_args().rows // CALLS_A_TRIP
    within = True
    for directions, label in ((True, "with directions"), (False, "without directions")):
        with tempfile.TemporaryDirectory() as folder:
            feed = Path(folder, "feed.zip")
            write_feed(feed, trips, directions=directions)
            size_mb = feed.stat().st_size / 1e6
            trains, wall_s, cpu_s, peak_mb = measure(feed)
        print(
            f"{trips * CALLS_A_TRIP:,} rows {label} ({size_mb:.1f} MB): {trains} trains in "
            f"{wall_s:.1f} s ({cpu_s:.1f} s of processor), {peak_mb:.0f} MB at most"
        )
        within &= trains == min(trips, TRIPS_A_ROUTE) and cpu_s < MOST_S and peak_mb < MOST_MB
    return 0 if within else 1


if __name__ == "__main__":
    sys.exit(main())
