"""The three ways to join the channels. Coolant enters at y = 0. No two ducts' floors overlap."""

import itertools
from dataclasses import dataclass, field
from typing import NamedTuple

from core.conduction.ducts.network import COMBINING, DIVIDING, INLET, OUTLET, Duct
from core.errors import InfeasibleError
from core.geometry.shapes import Point
from core.models.cold_plate.channel_array import ChannelArray
from core.models.cold_plate.inputs import Pattern, PlateDuty
from core.values.numbers import rounded

PATTERNS: dict[Pattern, str] = {"parallel": "Parallel", "serpentine": "Serpentine", "tree": "Tree"}
# Bends or forks may take this fraction of the length at each end.
_MAX_END_LENGTH = 0.45


@dataclass
class Routing:
    """`pitches` has the width of plate that each duct cools. `channels` are the ducts that run down the plate."""

    ducts: list[Duct] = field(default_factory=list)
    pitches: list[float] = field(default_factory=list)
    channels: list[int] = field(default_factory=list)
    ports: list[Point] = field(default_factory=list)
    nodes: int = OUTLET + 1

    def node(self) -> int:
        self.nodes += 1
        return self.nodes - 1

    def add(self, duct: Duct, wall: float, *, is_channel: bool = False) -> None:
        if is_channel:
            self.channels.append(len(self.ducts))
        self.ducts.append(duct)
        self.pitches.append(duct.width + wall)


def routed(pattern: Pattern, duty: PlateDuty, array: ChannelArray) -> Routing:
    routing = Routing()
    # One channel is straight in any pattern, with a pocket under each port.
    if pattern == "serpentine" or array.count == 1:
        _serpentine(routing, duty, array)
    elif pattern == "tree":
        _tree(routing, duty, array)
    else:
        _parallel(routing, duty, array)
    return routing


class _Cell(NamedTuple):
    """A channel's axis and width, and the rest of its pitch."""

    x: float
    width: float
    wall: float

    def face(self, side: int) -> float:
        """Return the x of its left face for -1, and of its right for 1."""
        return self.x + side * self.width / 2


def _cells(array: ChannelArray) -> list[_Cell]:
    walls = (array.pitches - array.widths).clip(0.5 * array.thinnest_wall)
    return list(map(_Cell, array.centres.tolist(), array.widths.tolist(), walls.tolist()))


def _port_near(duty: PlateDuty, x: float) -> float:
    margin = duty.rim + duty.port / 2
    return min(max(x, margin), duty.width - margin)


def _parallel(routing: Routing, duty: PlateDuty, array: ChannelArray) -> None:
    """With a port, each header runs both ways from it, and it stands where half of the channels are on each side."""
    cells = _cells(array)
    header_length, length = duty.header_length, duty.length

    def channel(index: int, source: int, target: int) -> None:
        x, width, wall = cells[index]
        routing.add(Duct(source, target, (x, header_length), (x, length - header_length), width), wall, is_channel=True)

    if not duty.port:
        for index in range(len(cells)):
            channel(index, INLET, OUTLET)
        return
    half, odd = divmod(len(cells), 2)
    middle = cells[half].x if odd else (cells[half - 1].face(1) + cells[half].face(-1)) / 2
    near = header_length - duty.port / 2
    far = length - header_length + duty.port / 2
    hole = _port_near(duty, middle)
    routing.ports += [(hole, near), (hole, far)]
    centre = routing.node(), routing.node()
    routing.add(Duct(INLET, centre[0], (middle, near), (middle, near), 2 * duty.port, regain=DIVIDING), duty.rim)
    routing.add(Duct(centre[1], OUTLET, (middle, far), (middle, far), 2 * duty.port, regain=COMBINING), duty.rim)
    if odd:
        channel(half, *centre)
    for side, indices in ((-1, range(half - 1, -1, -1)), (1, range(half + odd, len(cells)))):
        stops = [middle, *(cells[index].face(side) for index in indices)]
        stops[-1] = side * max(side * stops[-1], side * hole + duty.port / 2)
        before = centre
        for index, (inner, outer) in zip(indices, itertools.pairwise(stops), strict=True):
            after = routing.node(), routing.node()
            channel(index, *after)
            feeding = Duct(before[0], after[0], (inner, near), (outer, near), duty.port, abs(inner - middle), DIVIDING)
            draining = Duct(
                after[1], before[1], (outer, far), (inner, far), duty.port, abs(stops[-1] - outer), COMBINING
            )
            routing.add(feeding, duty.rim)
            routing.add(draining, duty.rim)
            before = after


def _pocket(
    routing: Routing, duty: PlateDuty, x: float, width: float, end: int, *, is_far: bool
) -> tuple[int, float, float]:
    """Add the pocket under a port, which a duct at `x` opens into. Return that duct's node, and the pocket's sides."""
    if not duty.port:
        return end, x, x
    hole, node = _port_near(duty, x), routing.node()
    left, right = min(hole - duty.port / 2, x - width / 2), max(hole + duty.port / 2, x + width / 2)
    middle = (left + right) / 2
    outer, inner = duty.rim, duty.header_length
    if is_far:
        outer, inner = duty.length - outer, duty.length - inner
    if end == INLET:
        routing.add(Duct(INLET, node, (middle, outer), (middle, inner), right - left), duty.rim)
    else:
        routing.add(Duct(node, OUTLET, (middle, inner), (middle, outer), right - left), duty.rim)
    routing.ports.append((hole, (outer + inner) / 2))
    return node, left, right


def _serpentine(routing: Routing, duty: PlateDuty, array: ChannelArray) -> None:
    cells = _cells(array)
    edges, length = array.edges.tolist(), duty.length
    ends_far = len(cells) % 2 == 1
    wall = min(array.thinnest_wall, length / 8)
    source, _, past_inlet = _pocket(routing, duty, cells[0].x, cells[0].width, INLET, is_far=False)
    last, before_outlet, _ = _pocket(routing, duty, cells[-1].x, cells[-1].width, OUTLET, is_far=ends_far)
    if duty.port and not ends_far and before_outlet - past_inlet < min(wall, duty.rim):
        raise InfeasibleError(
            "port: an even number of passes ends where it began, and two ports do not fit there. Use an odd number "
            "of channels, or a smaller port.",
            "port",
            "channels",
        )
    y = duty.header_length
    for index, ((x, width, own_wall), (next_x, next_width, _)) in enumerate(itertools.pairwise(cells)):
        is_far, bend_width = index % 2 == 0, min(width, next_width)
        meets_inlet = not is_far and edges[index] < past_inlet + wall / 2
        meets_outlet = is_far == ends_far and edges[index + 2] > before_outlet - wall / 2
        setback = duty.header_length + wall if duty.port and (meets_inlet or meets_outlet) else wall / 2
        taken = bend_width + setback
        _check_length(duty, taken, "bends")
        turn, axis = taken, taken - bend_width / 2
        if is_far:
            turn, axis = length - turn, length - axis
        into, out_of = routing.node(), routing.node()
        routing.add(Duct(source, into, (x, y), (x, turn), width), own_wall, is_channel=True)
        routing.add(Duct(into, out_of, (x - width / 2, axis), (next_x + next_width / 2, axis), bend_width), wall)
        source, y = out_of, turn
    x, width, own_wall = cells[-1]
    end = length - duty.header_length if ends_far else duty.header_length
    routing.add(Duct(source, last, (x, y), (x, end), width), own_wall, is_channel=True)


def _tree(routing: Routing, duty: PlateDuty, array: ChannelArray) -> None:
    """Each duct forks at a T into two that feed half of its channels each, and the far end is the mirror image.

    A duct is as wide as the root of the sum of its channels' squares, which is the best ratio for deep ducts.
    """
    cells = _cells(array)
    length = duty.length
    wall = min(array.thinnest_wall, length / 20)

    def limb(first: int, past: int) -> tuple[float, float]:
        """Return the axis and the width of the duct that feeds these channels."""
        x = (cells[first].face(-1) + cells[past - 1].face(1)) / 2
        return x, sum(cell.width**2 for cell in cells[first:past]) ** 0.5

    def mirrored_pair(before: tuple[int, int], start: Point, end: Point, width: float) -> tuple[int, int]:
        after = routing.node(), routing.node()
        routing.add(Duct(before[0], after[0], start, end, width), wall)
        routing.add(Duct(after[1], before[1], (end[0], length - end[1]), (start[0], length - start[1]), width), wall)
        return after

    def grow(first: int, past: int, nodes: tuple[int, int], y: float) -> None:
        x, width = limb(first, past)
        _check_length(duty, y, "forks")
        if past - first == 1:
            routing.add(Duct(*nodes, (x, y), (x, length - y), width), cells[first].wall, is_channel=True)
            return
        # Of two unequal halves, the smaller is the outer one, whose way is the longer.
        middle = (first + past) // 2
        if first + past > len(cells):
            middle = (first + past + 1) // 2
        halves = (first, middle), (middle, past)
        arm = max(limb(*half)[1] for half in halves)
        fork = mirrored_pair(nodes, (x, y), (x, y + wall), width)
        axis = y + wall + arm / 2
        for side, half in zip((-1, 1), halves, strict=True):
            own_x, own_width = limb(*half)
            tip = side * max(side * own_x + own_width / 2, side * x + width / 2)
            grow(*half, mirrored_pair(fork, (x, axis), (tip, axis), arm), y + wall + arm)

    trunk = limb(0, len(cells))
    source, _, _ = _pocket(routing, duty, *trunk, INLET, is_far=False)
    target, _, _ = _pocket(routing, duty, *trunk, OUTLET, is_far=True)
    grow(0, len(cells), (source, target), duty.header_length)


def _check_length(duty: PlateDuty, taken: float, what: str) -> None:
    if taken > _MAX_END_LENGTH * duty.length:
        raise InfeasibleError(
            f"channels, channel_width: the {what} take {rounded(taken, 3)} mm or more at each end, and there is room "
            f"for {rounded(_MAX_END_LENGTH * duty.length, 3)} mm. Use narrower channels, or parallel ones.",
            "channels",
            "channel_width",
            excess=taken / duty.length,
        )
