"""The columns that a timetable's sheet may have."""

from collections.abc import Set

STAYS = (
    *("Stay", "Duration of stay", "Stay duration", "Stay time", "Duration"),
    *("Dwell", "Dwell time", "Halt", "Halt time", "Stoppage", "Wait"),
)
COLUMNS = {
    "number": (
        *("Number", "Train number", "Train No", "Train Nr", "Train #", "Train num", "Train ID"),
        *("Headcode", "Reporting number", "Service number"),
    ),
    # These may head a train's number, or something else where another column has that.
    "train": ("Train", "Service", "Trip"),
    "serial": ("No", "Nr", "#", "ID"),
    "name": ("Name", "Train name", "Service name", "Description"),
    "direction": ("Direction", "Dir", "Up/Down", "Up/Dn", "Up or down"),
    "platform": (
        *("Platform", "Platform number", "Platform No", "Platform #"),
        *("PF", "PF No", "Plat", "Plt", "Track"),
    ),
    "arrival": (
        *("Arrival", "Arrival time", "Arrives", "Arrive", "Arr", "Arr time", "Time", "Due"),
        *("Arrival departure time", "Scheduled arrival", "Arrival (hh:mm)", "STA"),
    ),
    "departure": (
        *("Departure", "Departure time", "Departs", "Depart", "Dep", "Dep time"),
        *("Scheduled departure", "Departure (hh:mm)", "STD"),
    ),
    "stay_min": [
        f"{name} {unit}" for name in STAYS for unit in ("", "min", "mins", "minutes", "in minutes")
    ],
    "stay_s": [f"{name} {unit}" for name in STAYS for unit in ("s", "sec", "secs", "seconds")],
    "stops": ("Stops", "Stopping", "Stop", "Calls"),
    "station_name": ("Station name", "Stn name", "Stop name"),
    "station_code": ("Station code", "Stn code", "Station ID", "Stop ID", "CRS", "TIPLOC"),
    # This holds whichever of the two has no column of its own.
    "station": ("Station", "Stn", "Location"),
    "sequence": ("Sequence", "Seq", "Seq No", "Stop sequence", "Stop number", "Stop No", "ISL No"),
}
LABELS = {
    "number": "Train number",
    "train": "Train (its number or its name)",
    "serial": "Row number (or train number)",
    "name": "Train name",
    "direction": "Direction (up or down)",
    "platform": "Platform",
    "arrival": "Arrival time",
    "departure": "Departure time",
    "stay_min": "Stay, in minutes",
    "stay_s": "Stay, in seconds",
    "stops": "Whether it stops (yes or no)",
    "station_name": "Station name",
    "station_code": "Station code",
    "station": "Station (its name or its code)",
    "sequence": "Order of the stop in the journey",
}
STATION_COLUMNS = ("station_name", "station", "station_code")
NUMBERS = ("number", "train", "serial")
EXPECTED = (
    "A timetable needs “Number” and “Arrival”, and may have “Name”, “Direction”, “Platform”, "
    "and “Stay (min)” or “Departure”."
)


def is_enough(found: Set[str]) -> bool:
    return "arrival" in found and not found.isdisjoint(NUMBERS)
