"""What a drawing shows once its blocks are put in place, layer by layer."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from core.errors import InputError, LimitError, quoted
from core.geometry.shapes import Array
from core.readers.dxf import styles
from core.readers.dxf.curves import TEXTS, Readers, normal_of
from core.readers.dxf.document import MOST_ENTITIES, TOO_MANY_ENTITIES, DxfDocument
from core.readers.dxf.entries import LARGEST_NUMBER, DxfEntry
from core.readers.dxf.strokes import Vector, chord_counts, cut_into_chords, plane_axes, strokes_of, together

MOST_POINTS = 2_000_000
_DEEPEST = 100
_UNSPOKEN = ""  # the cause for leaving out what nobody would expect to be read


def check_entity_count(document: DxfDocument) -> None:
    """Count by multiplying, since a small file can nest its way to billions."""
    counts: dict[str, int] = {}

    def count(entries: Iterable[DxfEntry], within: tuple[str, ...]) -> int:
        total = 0
        for entry in entries:
            if entry.kind == "INSERT":
                total += math.prod(_array_size(entry)) * in_block(entry, within)
            else:
                total += 1
            if total > MOST_ENTITIES:
                raise LimitError(TOO_MANY_ENTITIES)
        return total

    def in_block(insert: DxfEntry, within: tuple[str, ...]) -> int:
        name = insert.name.upper()
        if name in within:
            raise LimitError(
                f"has a block, {quoted(insert.name)}, that contains itself, "
                f"so it would pass the limit of {MOST_ENTITIES:,} entities."
            )
        if len(within) > _DEEPEST:
            raise LimitError(f"has blocks nested deeper than the limit of {_DEEPEST}.")
        if name not in counts:
            block = document.blocks.get(name)
            counts[name] = max(1, count(block.children, (*within, name))) if block else 1
        return counts[name]

    count(document.entities, ())


def layers_in_use(document: DxfDocument, kinds: Collection[str]) -> tuple[str, ...]:
    """Return the layers that have entities of these kinds, hidden or not, in the order of the alphabet."""
    names: dict[str, str] = {}

    @cache
    def visit(block: DxfEntry | None, host: str) -> None:
        entries = block.children if block else document.entities
        for entry in entries:
            layer = _layer_of(entry, host)
            if entry.kind in kinds:
                names.setdefault(layer.upper(), layer)
            elif entry.kind == "INSERT" and entry.name.upper() in document.blocks:
                visit(document.blocks[entry.name.upper()], layer)

    visit(None, "0")
    return tuple(names[key] for key in sorted(names))


def _layer_of(entry: DxfEntry, host: str) -> str:
    """An entity on layer 0 takes the `host` layer, which its block is placed on."""
    return host if entry.layer == "0" else entry.layer


def _array_size(insert: DxfEntry) -> tuple[int, int]:
    return max(1, insert.entity.dxf.column_count), max(1, insert.entity.dxf.row_count)


@dataclass
class Shown:
    """The strokes on each layer, by its name in capitals, and how many entities were left out for each cause."""

    layers: dict[str, Array] = field(default_factory=dict)
    left_out: Counter[str] = field(default_factory=Counter)

    @property
    def strokes(self) -> Array:
        return together(self.layers.values())


class Expansion:
    """The model's entities of the kinds that `readers` has. Layers that are named are read alone, even if hidden.

    ezdxf's own expansion copies every entity, and knows nothing of what a block passes down to them.
    """

    def __init__(
        self, document: DxfDocument, only: Iterable[str], readers: Readers, *, broken_too: bool = True
    ) -> None:
        self._document = document
        self._readers = readers
        self._broken_too = broken_too
        self._only = {layer.upper() for layer in only}
        self._block = cache(self._read_block)
        self._objection = cache(self._find_objection)
        self.blocks: set[str] = set()
        self.words: list[str] = []
        self.shown = self._drawn(document.entities, "0", "", is_model=True)

    def _drawn(self, entries: Iterable[DxfEntry], host: str, host_linetype: str, *, is_model: bool = False) -> Shown:
        curves: dict[tuple[str, Vector], list[Array]] = defaultdict(list)
        placed, left_out, points = defaultdict(list), Counter[str](), 0
        for entry in entries:
            if entry.kind not in self._readers and entry.kind != "INSERT":
                continue
            layer = _layer_of(entry, host)
            linetype = styles.linetype_of(self._document, entry.linetype, layer, host_linetype)
            objection = None if entry.kind == "INSERT" else self._objection(layer, linetype)
            if (
                objection == _UNSPOKEN
                or entry.entity.dxf.get("invisible")
                or (is_model and entry.entity.dxf.get("paperspace"))
            ):
                continue
            if objection:
                left_out[objection] += 1
            elif entry.kind == "INSERT":
                inserted = self._inserted(entry, layer, linetype)
                left_out += inserted.left_out
                for key, strokes in inserted.layers.items():
                    placed[key].append(strokes)
                    points += len(strokes)
            elif own := self._curves(entry):
                curves[layer.upper(), normal_of(entry.entity)] += own
                points += sum(map(len, own))
            _check_points(points)
        for (key, normal), own in curves.items():
            placed[key].append(strokes_of(own, normal))
        return Shown({key: together(pieces) for key, pieces in placed.items()}, left_out)

    def _curves(self, entry: DxfEntry) -> list[Array]:
        entity = entry.entity
        if entry.kind in TEXTS:
            self.words.append(entity.text if entry.kind == "MTEXT" else entity.dxf.text)
        try:
            return self._readers[entry.kind](entity)
        except InputError:
            raise
        except (ArithmeticError, ValueError) as error:
            raise InputError(f"is damaged: a {quoted(entry.kind)} has a shape that cannot be drawn.") from error

    def _inserted(self, insert: DxfEntry, layer: str, linetype: str) -> Shown:
        name, count = insert.name.upper(), math.prod(_array_size(insert))
        # Freezing a block's layer hides all of it. Turning the layer off hides only what takes that layer.
        if styles.is_frozen(self._document, layer) and layer.upper() not in self._only:
            return Shown({}, Counter({} if self._only else {f"on the frozen layer {quoted(layer)}": count}))
        if not insert.entity.dxf.xscale * insert.entity.dxf.yscale:
            return Shown({}, Counter({"scaled to nothing": count}))
        if name not in self._document.blocks:
            raise InputError(f"uses a block, {quoted(insert.name)}, that it does not contain.")
        inner, block = self._block(name, layer, linetype), self._document.blocks[name]
        if inner.layers:
            self.blocks.add(name)
        layers = {key: _copies(strokes, insert, block) for key, strokes in inner.layers.items()}
        return Shown(layers, Counter({cause: count * each for cause, each in inner.left_out.items()}))

    def _read_block(self, name: str, layer: str, linetype: str) -> Shown:
        return self._drawn(self._document.blocks[name].children, layer, linetype)

    def _find_objection(self, layer: str, linetype: str) -> str | None:
        """Return why such an entity is left out, or None if it is read."""
        if layer.upper() not in self._only:
            if self._only or layer.upper() == "DEFPOINTS":
                return _UNSPOKEN
            if styles.is_frozen(self._document, layer):
                return f"on the frozen layer {quoted(layer)}"
            if styles.is_off(self._document, layer):
                return f"on the switched-off layer {quoted(layer)}"
        if not self._broken_too and styles.is_broken(self._document, linetype):
            return f"in the broken linetype {quoted(linetype)}"
        return None


def _check_points(count: float) -> None:
    if count > MOST_POINTS:
        raise LimitError(f"has more points on its curves than the limit, {MOST_POINTS:,} once blocks are expanded.")


def _copies(strokes: Array, insert: DxfEntry, block: DxfEntry) -> Array:
    placing, size = insert.entity.dxf, _array_size(insert)
    rows = np.array(list(insert.entity.matrix44().rows()))[:, :3]
    matrix, origin = rows[:3], rows[3]
    is_stretched = not abs(placing.xscale) == abs(placing.yscale) == abs(placing.zscale)
    if is_stretched and (counts := chord_counts(strokes, matrix)).any():
        _check_points(counts.sum())
        strokes = cut_into_chords(strokes, counts)
    _check_points(math.prod(size) * len(strokes))
    # An array's spacing turns with its block, but is not scaled.
    cos, sin = math.cos(math.radians(placing.rotation)), math.sin(math.radians(placing.rotation))
    turn = np.array([[cos, sin], [-sin, cos]]) @ plane_axes(normal_of(insert.entity))[:2]
    cells = np.indices(size).reshape(2, -1).T * [placing.column_spacing, placing.row_spacing]
    # A sagitta is a direction, so it turns and does not move.
    moves = np.array([[1], [1], [0]])
    shifts = (cells @ turn + origin)[:, None, None] * moves
    copies = ((strokes - block.entity.dxf.base_point.xyz * moves) @ matrix + shifts).reshape(-1, 3, 3)
    if abs(copies).max(initial=0) > LARGEST_NUMBER:
        raise InputError(f"places the block {quoted(insert.name)} at an impossible scale.")
    return copies
