"""A synthetic map: the grid of `tests.osrm` with names, two towns side by side, and some addresses."""

import osmium
from osmium.osm import mutable

from tests.osrm import SIDE, corner

ROWS = {1: "North Elm Street", 2: "South Elm Street", 3: "Elm Avenue", 4: "Highway 40", 5: "Mühlstrasse"}
DOORS = [
    ((1, 1), {"housenumber": "12", "street": "North Elm Street", "postcode": "60618"}),
    ((1, 2), {"housenumber": "14A", "street": "North Elm Street"}),
    ((1, 3), {"housenumber": "20;22", "street": "North Elm Street"}),
    ((1, 4), {"housenumber": "30", "street": "North Elm Street", "name": "Corner Market"}),
    ((1, 5), {"housenumber": "50", "street": "North Elm Street"}),
    ((1, 12), {"housenumber": "50", "street": "North Elm Street"}),
    ((3, 12), {"housenumber": "7", "street": "Elm Avenue"}),
    ((4, 2), {"housenumber": "1200", "street": "Highway 40"}),
    ((5, 2), {"housenumber": "5", "street": "Mühlstrasse"}),
    ((4, 3), {"street": "Highway 40", "name": "Truck Stop"}),
    ((6, 6), {"name": "St. Mary's Dialysis Center"}),
]


def towns_map(file, *, road="residential", side=SIDE):
    """Oakton is the west of the grid, and North Park the east. The file's name gives its format."""
    nodes, ways = [], []

    def node(at, tags=()):
        place = corner(*at)
        nodes.append(mutable.Node(id=len(nodes) + 1, location=(place["lon"], place["lat"]), tags=dict(tags)))
        return len(nodes)

    def way(refs, **tags):
        ways.append(mutable.Way(id=len(ways) + 1, nodes=list(refs), tags=tags))

    def ring(south, west, north, east, **tags):
        corners = [node(at) for at in [(south, west), (south, east), (north, east), (north, west)]]
        way([*corners, corners[0]], **tags)

    grid = [[node((north, east)) for east in range(side)] for north in range(side)]
    for north, row in enumerate(grid):
        way(row, highway=road, name=ROWS.get(north, f"Row {north} Road"))
    for column in zip(*grid, strict=True):
        way(column, highway=road)
    for at, tags in DOORS:
        address = {key if key == "name" else f"addr:{key}": value for key, value in tags.items()}
        node(at, address | ({"amenity": "clinic"} if "name" in tags else {}))
    node((8, 3), {"place": "town", "name": "Oakton"})
    for name, west, east in (("Oakton", -1, 8.5), ("North Park", 8.5, SIDE)):
        ring(-1, west, SIDE, east, boundary="administrative", admin_level="8", name=name)
    ring(9, 1, 14, 6, leisure="park", name="Big Meadow")
    with osmium.SimpleWriter(file) as writer:
        for item in (*nodes, *ways):
            writer.add(item)
    return file
