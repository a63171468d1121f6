"""The three ways to join the channels. Coolant enters at y = 0. No two ducts' floors overlap."""

import itertools
from dataclasses import dataclass, field

from core.conduction.ducts.network import COMBINING, DIVIDING, INLET, OUTLET, Duct
from core.errors import InfeasibleError
from core.geometry.shapes import Point
from core.models.cold_plate.duty import Duty
from core.models.cold_plate.lanes import Lanes
from core.values.numbers import rounded

PATTERNS = {"parallel": "Parallel", "serpentine": "Serpentine", "tree": "Tree"}
# Bends or forks may take this share of the length at each end.
_MOST_OF_AN_END = 0.45


@dataclass
class Routing:
    """`reaches` has the width of plate that each duct cools. `channels` are the ducts that run down the lanes."""

    ducts: list[Duct] = field(default_factory=list)
    reaches: list[float] = field(default_factory=list)
    channels: list[int] = field(default_factory=list)
    ports: list[Point] = field(default_factory=list)
    nodes: int = OUTLET + 1

    def node(self) -> int:
        self.nodes += 1
        return self.nodes - 1

    def add(self, duct: Duct, wall: float, *, is_channel: bool = False) -> None:
        self.channels += [len(self.ducts)] * is_channel
        self.ducts.append(duct)
        self.reaches.append(duct.width + wall)


def routed(pattern: str, duty: Duty, lanes: Lanes) -> Routing:
    routing = Routing()
    route = {"parallel": _parallel, "serpentine": _serpentine, "tree": _tree}[pattern]
    (route if len(lanes.widths) > 1 else _serpentine)(routing, duty, lanes)
    return routing


def _each(lanes: Lanes) -> list[tuple[float, float, float]]:
    """Return each channel's x, its width, and the rest of its lane."""
    walls = (lanes.pitches - lanes.widths).clip(0.5 * lanes.wall)
    return list(zip(lanes.centres.tolist(), lanes.widths.tolist(), walls.tolist(), strict=True))


def _port_near(duty: Duty, x: float) -> float:
    margin = duty.rim + duty.port / 2
    return min(max(x, margin), duty.width - margin)


def _parallel(routing: Routing, duty: Duty, lanes: Lanes) -> None:
    """With a port, each header runs both ways from it, and it stands where half of the channels are on each side."""
    each, band, length = _each(lanes), duty.band, duty.length

    def channel(index: int, source: int, target: int) -> None:
        x, width, wall = each[index]
        routing.add(Duct(source, target, (x, band), (x, length - band), width), wall, is_channel=True)

    if not duty.port:
        for index in range(len(each)):
            channel(index, INLET, OUTLET)
        return
    half, odd = divmod(len(each), 2)
    middle = (
        each[half][0] if odd else (each[half - 1][0] + each[half - 1][1] / 2 + each[half][0] - each[half][1] / 2) / 2
    )
    near, far, hole = band - duty.port / 2, length - band + duty.port / 2, _port_near(duty, middle)
    routing.ports += [(hole, near), (hole, far)]
    centre = routing.node(), routing.node()
    routing.add(Duct(INLET, centre[0], (middle, near), (middle, near), 2 * duty.port, regain=DIVIDING), duty.rim)
    routing.add(Duct(centre[1], OUTLET, (middle, far), (middle, far), 2 * duty.port, regain=COMBINING), duty.rim)
    if odd:
        channel(half, *centre)
    for side, indices in ((-1, range(half - 1, -1, -1)), (1, range(half + odd, len(each)))):
        stops = [middle, *(each[index][0] + side * each[index][1] / 2 for index in indices)]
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


def _well(routing: Routing, duty: Duty, x: float, width: float, end: int, *, is_far: bool) -> tuple[int, float, float]:
    """Add the pocket under a port, which a duct at `x` opens into. Return that duct's node, and the pocket's sides."""
    if not duty.port:
        return end, x, x
    hole, node = _port_near(duty, x), routing.node()
    left, right = min(hole - duty.port / 2, x - width / 2), max(hole + duty.port / 2, x + width / 2)
    outer, inner = (((left + right) / 2, duty.length - y if is_far else y) for y in (duty.rim, duty.band))
    way = (INLET, node, outer, inner) if end == INLET else (node, OUTLET, inner, outer)
    routing.add(Duct(*way, right - left), duty.rim)
    routing.ports.append((hole, (outer[1] + inner[1]) / 2))
    return node, left, right


def _serpentine(routing: Routing, duty: Duty, lanes: Lanes) -> None:
    each, edges, length = _each(lanes), lanes.edges.tolist(), duty.length
    ends_far, wall = bool(len(each) % 2), min(lanes.wall, length / 8)
    source, _, past_inlet = _well(routing, duty, *each[0][:2], INLET, is_far=False)
    last, before_outlet, _ = _well(routing, duty, *each[-1][:2], OUTLET, is_far=ends_far)
    if duty.port and not ends_far and before_outlet - past_inlet < min(wall, duty.rim):
        raise InfeasibleError(
            "port: an even number of passes ends where it began, and two ports do not fit there. Use an odd number "
            "of channels, or a smaller port.",
            "port",
            "channels",
        )
    y = duty.band
    for index, ((x, width, own_wall), (next_x, next_width, _)) in enumerate(itertools.pairwise(each)):
        is_far, bend_width = index % 2 == 0, min(width, next_width)
        meets_inlet = not is_far and edges[index] < past_inlet + wall / 2
        meets_outlet = is_far == ends_far and edges[index + 2] > before_outlet - wall / 2
        taken = bend_width + (duty.band + wall if duty.port and (meets_inlet or meets_outlet) else wall / 2)
        _check_length(duty, taken, "bends")
        turn, axis = (length - back if is_far else back for back in (taken, taken - bend_width / 2))
        into, out_of = routing.node(), routing.node()
        routing.add(Duct(source, into, (x, y), (x, turn), width), own_wall, is_channel=True)
        routing.add(Duct(into, out_of, (x - width / 2, axis), (next_x + next_width / 2, axis), bend_width), wall)
        source, y = out_of, turn
    x, width, own_wall = each[-1]
    end = length - duty.band if ends_far else duty.band
    routing.add(Duct(source, last, (x, y), (x, end), width), own_wall, is_channel=True)


def _tree(routing: Routing, duty: Duty, lanes: Lanes) -> None:
    """Each duct forks at a T into two that feed half of its channels each, and the far end is the mirror image.

    A duct is as wide as the root of the sum of its channels' squares, which is the best ratio for deep ducts.
    """
    each, length, wall = _each(lanes), duty.length, min(lanes.wall, duty.length / 20)

    def limb(first: int, past: int) -> tuple[float, float]:
        x = (each[first][0] - each[first][1] / 2 + each[past - 1][0] + each[past - 1][1] / 2) / 2
        return x, sum(width**2 for _, width, _ in each[first:past]) ** 0.5

    def both(before: tuple[int, int], start: Point, end: Point, width: float) -> tuple[int, int]:
        after = routing.node(), routing.node()
        routing.add(Duct(before[0], after[0], start, end, width), wall)
        routing.add(Duct(after[1], before[1], (end[0], length - end[1]), (start[0], length - start[1]), width), wall)
        return after

    def grow(first: int, past: int, nodes: tuple[int, int], y: float) -> None:
        x, width = limb(first, past)
        _check_length(duty, y, "forks")
        if past - first == 1:
            return routing.add(Duct(*nodes, (x, y), (x, length - y), width), each[first][2], is_channel=True)
        # Of two unequal halves, the smaller is the outer one, whose way is the longer.
        middle = (first + past + (first + past > len(each))) // 2
        halves = (first, middle), (middle, past)
        arm = max(limb(*half)[1] for half in halves)
        fork, axis = both(nodes, (x, y), (x, y + wall), width), y + wall + arm / 2
        for side, half in zip((-1, 1), halves, strict=True):
            own_x, own_width = limb(*half)
            tip = side * max(side * own_x + own_width / 2, side * x + width / 2)
            grow(*half, both(fork, (x, axis), (tip, axis), arm), y + wall + arm)

    source, target = (
        _well(routing, duty, *limb(0, len(each)), end, is_far=end == OUTLET)[0] for end in (INLET, OUTLET)
    )
    grow(0, len(each), (source, target), duty.band)


def _check_length(duty: Duty, taken: float, what: str) -> None:
    if taken > _MOST_OF_AN_END * duty.length:
        raise InfeasibleError(
            f"channels, channel_width: the {what} take {rounded(taken, 3)} mm or more at each end, and there is room "
            f"for {rounded(_MOST_OF_AN_END * duty.length, 3)} mm. Use narrower channels, or parallel ones.",
            "channels",
            "channel_width",
            excess=taken / duty.length,
        )
