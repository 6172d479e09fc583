#!/usr/bin/env python3
"""Measures how well addresses are found, and how near routes are to Routino's, on an extract of a town.

Usage: scripts/measure_streets.py PROGRAM EXTRACT TOWN
For example: scripts/measure_streets.py target/release/dispatch-console dublin.osm.pbf Dublin
Needs: pip install osmium, and apt install routino
"""

import json
import math
import random
import statistics
import string
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import osmium

SAMPLE = 250
RIGHT_DOOR_METRES = 60
# Routino rounds its distances, which would swamp the difference on a shorter trip.
SHORTEST_TRIP_KM = 0.5
METRES_IN_A_DEGREE = 111_195
SHORT_FORMS = {
    "street": "st", "road": "rd", "avenue": "ave", "lower": "lwr", "upper": "upr",
    "terrace": "tce", "square": "sq", "saint": "st", "place": "pl", "north": "nth",
}

Point = tuple[float, float]
Console = Callable[..., list[dict[str, Any]]]


@dataclass
class House:
    number: str
    street: str
    door: Point


def read_houses(extract: str) -> list[House]:
    """Reads the houses with another library than the console's, so that a fault in the import shows."""
    houses = []
    for item in osmium.FileProcessor(extract).with_locations():
        number, street = item.tags.get("addr:housenumber"), item.tags.get("addr:street")
        if not number or not street:
            continue
        if isinstance(item, osmium.osm.Node):
            houses.append(House(number, street, (item.lat, item.lon)))
        elif isinstance(item, osmium.osm.Way):
            corners = [node for node in item.nodes if node.location.valid()]
            if corners:
                middle = statistics.mean(it.lat for it in corners), statistics.mean(it.lon for it in corners)
                houses.append(House(number, street, middle))
    return houses


def metres(a: Point, b: Point) -> float:
    return math.hypot(a[0] - b[0], (a[1] - b[1]) * math.cos(math.radians(a[0]))) * METRES_IN_A_DEGREE


def with_a_slip(street: str) -> str:
    """Changes one letter, which is never the first of a word."""
    at = random.choice([at for at in range(1, len(street)) if street[at - 1 : at + 1].isalpha()])
    letter = random.choice([it for it in string.ascii_lowercase if it != street[at]])
    return street[:at] + letter + street[at + 1 :]


def shortened(street: str) -> str:
    return " ".join(SHORT_FORMS.get(word, word) for word in street.lower().split())


def measure_addresses(console: Console, houses: list[House], town: str) -> None:
    ways: dict[str, Callable[[House], str]] = {
        "as mapped": lambda it: f"{it.number} {it.street}",
        "short forms": lambda it: f"{it.number} {shortened(it.street)}",
        "with the town": lambda it: f"{it.number} {it.street}, {town}",
        "number last": lambda it: f"{it.street} {it.number}",
        "one slip": lambda it: f"{it.number} {with_a_slip(it.street)}",
    }
    for way, write in ways.items():
        right = sure_and_wrong = 0
        for house in random.sample(houses, SAMPLE):
            found = console("locate", "--", write(house))
            if not found:
                continue
            if metres((found[0]["lat"], found[0]["lon"]), house.door) <= RIGHT_DOOR_METRES:
                right += 1
            elif found[0]["sure"]:
                sure_and_wrong += 1
        print(f"{way}: {right} of {SAMPLE} right, {sure_and_wrong} sure and wrong")


def routino_km(folder: str, a: Point, b: Point) -> float:
    """The length of Routino's quickest route for a car, or 0 if it finds none."""
    ends = [f"--lat1={a[0]}", f"--lon1={a[1]}", f"--lat2={b[0]}", f"--lon2={b[1]}"]
    options = [f"--dir={folder}", "--transport=motorcar", "--quickest", "--output-text-all", "--output-stdout"]
    route = subprocess.run(["routino-router", *options, *ends], capture_output=True, text=True, check=False)
    return 0 if route.returncode else float(route.stdout.strip().splitlines()[-1].split("\t")[6])


def measure_routes(console: Console, folder: str, name: str, draw: Callable[[], Point]) -> None:
    gaps: list[float] = []
    speeds = []
    while len(gaps) < SAMPLE:
        ends = draw(), draw()
        theirs = routino_km(folder, *ends)
        if theirs > SHORTEST_TRIP_KM:
            ours = console("route", "--", *(f"{lat:.5f},{lon:.5f}" for lat, lon in ends))[0]
            gaps.append(abs(ours["km"] / theirs - 1))
            speeds.append(60 * ours["km"] / ours["minutes"])
    median, high = statistics.median(gaps), sorted(gaps)[math.ceil(0.9 * SAMPLE) - 1]
    print(f"{name}: {median:.1%} apart at the median, {high:.1%} at 90%, {statistics.mean(speeds):.0f} km/h")


def main(program: str, extract: str, town: str, folder: str) -> None:
    start = [program, "--data-dir", f"{folder}/data"]
    region = f"{folder}/region"
    tagging = "--tagging=/usr/share/routino/tagging-drive.xml"
    subprocess.run([*start, "region", "import", extract, "--out", region], stdout=subprocess.DEVNULL, check=True)
    subprocess.run(["planetsplitter", f"--dir={folder}", tagging, extract], capture_output=True, check=True)

    def console(*arguments: str) -> list[dict[str, Any]]:
        command = [*start, "--region", region, "--json", *arguments]
        output = subprocess.run(command, capture_output=True, text=True, check=False).stdout
        return [json.loads(line) for line in output.splitlines()]

    houses = read_houses(extract)
    lats, lons = sorted(it.door[0] for it in houses), sorted(it.door[1] for it in houses)

    def anywhere() -> Point:
        return random.uniform(lats[0], lats[-1]), random.uniform(lons[0], lons[-1])

    random.seed(1)
    measure_addresses(console, houses, town)
    measure_routes(console, folder, "between houses", lambda: random.choice(houses).door)
    measure_routes(console, folder, "between any points", anywhere)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], sys.argv[2], sys.argv[3], scratch)
