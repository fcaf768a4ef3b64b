"""Write house.ifc, a two-storey IFC4 building. Needs IfcOpenShell. Every run gives the same bytes.

Lengths are in millimetres. Rooms and walls are laid out on the walls' centre lines, with x to the east.
"""

import pathlib
import uuid
from dataclasses import dataclass, field

import ifcopenshell
import ifcopenshell.guid
from ifcopenshell import entity_instance as Entity

Point = tuple[float, float]
Values = dict[str, str | bool | float]
STOREY_HEIGHT, SLAB, OUTER, INNER = 3000, 200, 300, 120
CLEAR_HEIGHT = STOREY_HEIGHT - SLAB
LEFT, RIGHT, DOUBLE = "SINGLE_SWING_LEFT", "SINGLE_SWING_RIGHT", "DOUBLE_DOOR_SINGLE_SWING"
TILT_LEFT, TILT_RIGHT, TURN_RIGHT = "TILTANDTURNLEFTHAND", "TILTANDTURNRIGHTHAND", "SIDEHUNGRIGHTHAND"
FIXED = "FIXEDCASEMENT"


@dataclass(frozen=True)
class Wall:
    """Its own x runs from start to end, and its doors open to the left of that."""

    name: str
    start: Point
    direction: Point
    length: float
    thickness: float

    def point(self, along: float, across: float) -> Point:
        (x, y), (dx, dy) = self.start, self.direction
        return x + along * dx - across * dy, y + along * dy + across * dx


@dataclass(frozen=True)
class Filling:
    """A door if it has an operation, else a window."""

    name: str
    wall: Wall
    centre: float
    width: float
    height: float
    operation: str | None = None
    values: Values = field(default_factory=dict)


SOUTH = Wall("South wall", (-150, 0), (1, 0), 12300, OUTER)
EAST = Wall("East wall", (12000, 150), (0, 1), 8700, OUTER)
NORTH = Wall("North wall", (12150, 9000), (-1, 0), 12300, OUTER)
WEST = Wall("West wall", (0, 8850), (0, -1), 8700, OUTER)
HALL_SOUTH = Wall("Hall, south side", (11850, 3500), (-1, 0), 11700, INNER)
HALL_NORTH = Wall("Hall, north side", (150, 5500), (1, 0), 11700, INNER)
PARTITIONS = [
    Wall(f"Partition {number}", start, (0, 1), 3290, INNER)
    for number, start in enumerate([(7000, 150), (4000, 5560), (7000, 5560)], 1)
]
WALLS = [SOUTH, EAST, NORTH, WEST, HALL_SOUTH, HALL_NORTH, *PARTITIONS]

# West, south, east and north.
ROOMS = [
    (0, 3500, 12000, 5500),
    (0, 0, 7000, 3500),
    (7000, 0, 12000, 3500),
    (0, 5500, 4000, 9000),
    (4000, 5500, 7000, 9000),
    (7000, 5500, 12000, 9000),
]
OUTSIDE: Values = {"IsExternal": True, "ThermalTransmittance": 1.8}
PROTECTED: Values = {"SmokeStop": True, "SelfClosing": True}


def window(name: str, wall: Wall, centre: float, width: float, height: float, u_value: float) -> Filling:
    return Filling(name, wall, centre, width, height, None, {"IsExternal": True, "ThermalTransmittance": u_value})


STOREYS = {
    "Ground floor": (
        ["Hall", "Living room", "Office", "Stairwell", "WC", "Plant room"],
        [
            Filling("Entrance", WEST, 4350, 1600, 2250, DOUBLE, OUTSIDE | {"HandicapAccessible": True}),
            Filling("Garden door", EAST, 4350, 1010, 2135, RIGHT, OUTSIDE),
            Filling("Living room door", HALL_SOUTH, 8350, 1510, 2135, DOUBLE),
            Filling("Office door", HALL_SOUTH, 3700, 885, 2135, LEFT, {"AcousticRating": "Rw 37"}),
            Filling("Lower stair door", HALL_NORTH, 800, 1010, 2135, LEFT, PROTECTED | {"FireRating": "EI30"}),
            # No door this narrow is accessible: it shows how an element that cannot be met is reported.
            Filling("WC door", HALL_NORTH, 5350, 760, 2010, RIGHT, {"HandicapAccessible": True}),
            Filling("Plant room door", HALL_NORTH, 9350, 1010, 2135, RIGHT, {"FireRating": "EI60"}),
            window("Living room window 1", SOUTH, 2150, 2010, 1385, 1.1),
            window("Living room window 2", SOUTH, 5150, 2010, 1385, 1.1),
            window("Office window", SOUTH, 9650, 1510, 1385, 1.2),
            window("WC window", NORTH, 6650, 635, 760, 1.4),
        ],
    ),
    "First floor": (
        ["Landing", "Bedroom", "Studio", "Stairwell", "Bathroom", "Guest room"],
        [
            Filling("Bedroom door", HALL_SOUTH, 5900, 885, 2010, LEFT, {"AcousticRating": "32 dB"}),
            Filling("Studio door", HALL_SOUTH, 3700, 885, 2010, RIGHT),
            Filling("Upper stair door", HALL_NORTH, 800, 1010, 2135, LEFT, PROTECTED | {"FireRating": "T30"}),
            Filling("Bathroom door", HALL_NORTH, 5350, 1010, 2010, LEFT, {"HandicapAccessible": True}),
            Filling("Guest room door", HALL_NORTH, 7900, 885, 2010, LEFT, {"AcousticRating": "32 dB"}),
            window("Bedroom window 1", SOUTH, 2150, 1510, 1260, 1.0),
            window("Bedroom window 2", SOUTH, 5150, 1510, 1260, 1.0),
            window("Studio window", SOUTH, 9650, 2510, 1260, 1.1),
            window("Stair window", NORTH, 10150, 1010, 1260, 1.4),
            window("Bathroom window", NORTH, 6650, 885, 1010, 1.3),
            window("Guest room window", NORTH, 2650, 1260, 1260, 1.2),
        ],
    ),
}

# How each window opens, and how many panels it has side by side.
PANELS = {
    "Living room window 1": (TILT_LEFT, 2),
    "Living room window 2": (TILT_RIGHT, 2),
    "Office window": (TILT_LEFT, 2),
    "WC window": (TILT_LEFT, 1),
    "Bedroom window 1": (TILT_LEFT, 2),
    "Bedroom window 2": (TILT_LEFT, 2),
    "Studio window": (TILT_LEFT, 3),
    "Stair window": (FIXED, 1),
    "Bathroom window": (TURN_RIGHT, 1),
    "Guest room window": (TILT_LEFT, 2),
}
PARTITIONINGS = {
    1: ("SINGLE_PANEL", ["MIDDLE"]),
    2: ("DOUBLE_PANEL_VERTICAL", ["LEFT", "RIGHT"]),
    3: ("TRIPLE_PANEL_VERTICAL", ["LEFT", "MIDDLE", "RIGHT"]),
}


class House:
    def __init__(self) -> None:
        self.file = ifcopenshell.file(schema="IFC4")
        self.new = self.file.create_entity
        self.up = self.new("IfcDirection", (0.0, 0.0, 1.0))
        context = self.new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes(0, 0, 0))
        self.body = self.new(
            "IfcGeometricRepresentationSubContext", "Body", "Model", ParentContext=context, TargetView="MODEL_VIEW"
        )
        units = [
            self.new("IfcSIUnit", UnitType="LENGTHUNIT", Prefix="MILLI", Name="METRE"),
            self.new("IfcSIUnit", UnitType="AREAUNIT", Name="SQUARE_METRE"),
            self.new("IfcSIUnit", UnitType="VOLUMEUNIT", Name="CUBIC_METRE"),
            self.new("IfcSIUnit", UnitType="PLANEANGLEUNIT", Name="RADIAN"),
        ]
        assignment = self.new("IfcUnitAssignment", units)
        project = self.rooted("IfcProject", "Example", RepresentationContexts=[context], UnitsInContext=assignment)
        site = self.product("IfcSite", "Plot", None, (0, 0, 0))
        self.building = self.product("IfcBuilding", "House", site, (0, 0, 0))
        self.rooted("IfcRelAggregates", RelatingObject=project, RelatedObjects=[site])
        self.rooted("IfcRelAggregates", RelatingObject=site, RelatedObjects=[self.building])

    def rooted(self, kind: str, name: str | None = None, **attributes: object) -> Entity:
        entity = self.new(kind, Name=name, **attributes)
        entity.GlobalId = ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, f"house {entity.id()}").hex)
        return entity

    def axes(self, x: float, y: float, z: float, direction: Point = (1, 0)) -> Entity:
        origin = self.new("IfcCartesianPoint", (float(x), float(y), float(z)))
        if direction == (1, 0):
            return self.new("IfcAxis2Placement3D", origin)
        return self.new("IfcAxis2Placement3D", origin, self.up, self.new("IfcDirection", (*map(float, direction), 0.0)))

    def product(self, kind: str, name: str, parent: Entity | None, at: tuple, **attributes: object) -> Entity:
        placement = self.new("IfcLocalPlacement", parent and parent.ObjectPlacement, self.axes(*at))
        return self.rooted(kind, name, ObjectPlacement=placement, **attributes)

    def box(self, length: float, thickness: float, height: float) -> Entity:
        """It starts at the origin, and y runs through its middle."""
        profile = self.new("IfcRectangleProfileDef", "AREA", XDim=float(length), YDim=float(thickness))
        solid = self.new("IfcExtrudedAreaSolid", profile, self.axes(length / 2, 0, 0), self.up, float(height))
        body = self.new("IfcShapeRepresentation", self.body, "Body", "SweptSolid", [solid])
        return self.new("IfcProductDefinitionShape", Representations=[body])

    def describe(self, product: Entity, definition: Entity) -> None:
        self.rooted("IfcRelDefinesByProperties", RelatedObjects=[product], RelatingPropertyDefinition=definition)

    def properties(self, product: Entity, values: Values) -> None:
        kinds = {str: "IfcLabel", bool: "IfcBoolean", float: "IfcThermalTransmittanceMeasure"}
        members = [
            self.new("IfcPropertySingleValue", name, NominalValue=self.new(kinds[type(value)], value))
            for name, value in values.items()
        ]
        self.describe(product, self.rooted("IfcPropertySet", f"Pset_{product.is_a()[3:]}Common", HasProperties=members))

    def opening(self, host: Entity, at: tuple, size: tuple[float, float, float]) -> Entity:
        opening = self.product("IfcOpeningElement", "Opening", host, at, Representation=self.box(*size))
        self.rooted("IfcRelVoidsElement", RelatingBuildingElement=host, RelatedOpeningElement=opening)
        return opening

    def slab(self, storey: Entity, name: str, kind: str, z: float) -> Entity:
        body = self.box(12300, 9300, SLAB)
        return self.product("IfcSlab", name, storey, (-150, 4500, z), Representation=body, PredefinedType=kind)

    def wall(self, storey: Entity, wall: Wall) -> Entity:
        at, body = (*wall.start, 0, wall.direction), self.box(wall.length, wall.thickness, CLEAR_HEIGHT)
        entity = self.product("IfcWall", wall.name, storey, at, Representation=body)
        is_external = wall.thickness == OUTER
        rating: Values = {"ThermalTransmittance": 0.24} if is_external else {}
        if wall in (HALL_NORTH, *PARTITIONS[1:]):
            rating = {"FireRating": "EI60"}
        self.properties(entity, {"IsExternal": is_external, "LoadBearing": wall not in PARTITIONS} | rating)
        return entity

    def filling(self, host: Entity, filling: Filling) -> Entity:
        at = (filling.centre - filling.width / 2, 0, 0 if filling.operation else 2260 - filling.height)
        opening = self.opening(host, at, (filling.width, filling.wall.thickness + 20, filling.height))
        entity = self.product(
            "IfcDoor" if filling.operation else "IfcWindow",
            filling.name,
            opening,
            (0, 0, 0),
            Representation=self.box(filling.width, 50, filling.height),
            OverallWidth=float(filling.width),
            OverallHeight=float(filling.height),
            **({"OperationType": filling.operation} if filling.operation else {}),
        )
        self.rooted("IfcRelFillsElement", RelatingOpeningElement=opening, RelatedBuildingElement=entity)
        self.properties(entity, {"IsExternal": False} | filling.values)
        return entity

    def space(self, storey: Entity, number: str, name: str, room: tuple[int, int, int, int]) -> Entity:
        west, south, east, north = (
            line + inwards * (OUTER if line in (0, 9000, 12000) else INNER) / 2
            for line, inwards in zip(room, (1, 1, -1, -1), strict=True)
        )
        at, body = (west, (south + north) / 2, 0), self.box(east - west, north - south, CLEAR_HEIGHT)
        space = self.product("IfcSpace", number, storey, at, Representation=body, LongName=name, PredefinedType="SPACE")
        area = round((east - west) * (north - south) / 1e6, 2)
        quantities = [
            self.new("IfcQuantityArea", "NetFloorArea", AreaValue=area),
            self.new("IfcQuantityVolume", "NetVolume", VolumeValue=round(area * CLEAR_HEIGHT / 1e3, 2)),
            self.new("IfcQuantityLength", "Height", LengthValue=float(CLEAR_HEIGHT)),
        ]
        self.describe(space, self.rooted("IfcElementQuantity", "Qto_SpaceBaseQuantities", Quantities=quantities))
        return space

    def bound(self, spaces: list[Entity], element: Entity, wall: Wall, stations: list[float]) -> None:
        """Makes an element a boundary of the rooms on either side of these places along a wall."""
        beside = [wall.point(along, across) for along in stations for across in (-200, 200)]
        for space, (west, south, east, north) in zip(spaces, ROOMS, strict=True):
            if any(west < x < east and south < y < north for x, y in beside):
                self.rooted(
                    "IfcRelSpaceBoundary",
                    RelatingSpace=space,
                    RelatedBuildingElement=element,
                    PhysicalOrVirtualBoundary="PHYSICAL",
                    InternalOrExternalBoundary="EXTERNAL" if wall.thickness == OUTER else "INTERNAL",
                )

    def storey(self, level: int, name: str, rooms: list[str], fillings: list[Filling]) -> Entity:
        elevation = float(level * STOREY_HEIGHT)
        storey = self.product("IfcBuildingStorey", name, self.building, (0, 0, elevation), Elevation=elevation)
        spaces = [self.space(storey, f"{level}.{at + 1:02}", rooms[at], room) for at, room in enumerate(ROOMS)]
        self.rooted("IfcRelAggregates", RelatingObject=storey, RelatedObjects=spaces)
        elements = [self.slab(storey, "Floor", "FLOOR" if level else "BASESLAB", -SLAB)]
        if level:
            self.opening(elements[0], (300, 3350, -10), (3790, 2000, SLAB + 20))
            elements.append(self.slab(storey, "Roof", "ROOF", CLEAR_HEIGHT))
        for wall in WALLS:
            elements.append(host := self.wall(storey, wall))
            self.bound(spaces, host, wall, list(range(500, int(wall.length), 500)))
            for filling in (filling for filling in fillings if filling.wall == wall):
                elements.append(self.filling(host, filling))
                self.bound(spaces, elements[-1], wall, [filling.centre])
        self.rooted("IfcRelContainedInSpatialStructure", RelatingStructure=storey, RelatedElements=elements)
        return storey

    def window_type(self, operation: str, count: int, windows: list[Entity]) -> None:
        """IFC allows panel properties only on a type."""
        partitioning, positions = PARTITIONINGS[count]
        panels = [
            self.rooted("IfcWindowPanelProperties", "Panel", OperationType=operation, PanelPosition=position)
            for position in positions
        ]
        window_type = self.rooted(
            "IfcWindowType",
            f"{count} x {operation}",
            HasPropertySets=panels,
            PredefinedType="WINDOW",
            PartitioningType=partitioning,
        )
        self.rooted("IfcRelDefinesByType", RelatedObjects=windows, RelatingType=window_type)


def main() -> None:
    house = House()
    storeys = [house.storey(level, name, *contents) for level, (name, contents) in enumerate(STOREYS.items())]
    house.rooted("IfcRelAggregates", RelatingObject=house.building, RelatedObjects=storeys)
    # A GlobalId follows from the entity's number, so what comes last changes no other.
    for panels in dict.fromkeys(PANELS.values()):
        house.window_type(*panels, [it for it in house.file.by_type("IfcWindow") if PANELS[it.Name] == panels])
    header = house.file.header.file_name
    header.name, header.time_stamp = "house.ifc", "2026-01-01T00:00:00"
    header.preprocessor_version, header.originating_system = "IfcOpenShell", "build.py"
    house.file.header.file_description.description = ("ViewDefinition [DesignTransferView]",)
    pathlib.Path(__file__).with_name("house.ifc").write_text(house.file.to_string(), newline="\n")


if __name__ == "__main__":
    main()
