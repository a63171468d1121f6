"""The cold plate's inputs, variables and outputs."""

from dataclasses import replace

from core.models import common, metal
from core.models.base import PLAIN_RISES, Output
from core.models.cold_plate.channel_array import MAX_GRADING, MIN_FOCUS
from core.models.cold_plate.patterns import PATTERNS
from core.models.file_inputs import MapInput
from core.models.inputs import Choice, Flag, Number, Variable
from core.models.liquid import declared as liquid
from core.models.liquid.cell import MAX_ASPECT_RATIO
from core.values import units

_PATTERN_LABELS: dict[str, str] = dict(PATTERNS.items())


def _size(name: str, label: str, help: str, symbol: str, low: float = 1e-3) -> Number:
    return replace(common.length(name, label, help, symbol), low=low, high=10)


ENGINEERING = (
    replace(
        common.POWER,
        optional=True,
        low=1e-6,
        high=1e7,
        help="The heat that enters the floor's outer face.",
    ),
    MapInput(
        "power_map",
        "Power map",
        "A grid over the floor, with columns across the width and its last row at the inlet. A power scales it. "
        "Without one, the heat is even.",
        optional=True,
    ),
    _size("width", "Width", "The size across the channels.", "W"),
    _size("length", "Length", "The size along the channels, with any headers.", "L"),
    metal.MetalInput("base", "Metal", "The material of the plate and its lid."),
    liquid.COOLANT,
    liquid.INLET,
    *liquid.DRIVES,
    liquid.MAX_PRESSURE,
    replace(
        common.FEATURE,
        label="Narrowest cut or wall",
        help="The cutter. No search makes a channel or a wall narrower. "
        f"Without it: the depth over {MAX_ASPECT_RATIO}.",
    ),
    common.LIMIT,
    liquid.FLOOR,
    _size("depth", "Depth", "The channels' depth.", "H", 1e-6),
    liquid.LID,
    replace(
        liquid.PORT,
        help="The inlet and the outlet, in the lid. Each has a header of that width under it. Without one, the "
        "channels are open at both ends.",
    ),
    Number(
        "interface",
        "Paste or pad",
        "The resistance between the source and the floor, times its area. It counts in the rises.",
        optional=True,
        low=0,
        high=1,
        kind=units.CONTACT,
    ),
    liquid.ROUGHNESS,
    metal.DENSITY,
    common.MACHINING,
)

CHOICES = (
    Choice(
        "pattern",
        "Pattern",
        "Side by side; one after another; forking from the inlet and joining again; or whichever is best.",
        "parallel",
        options={**_PATTERN_LABELS, "best": "The best one"},
    ),
    Flag("graded", "Graded", "Let the channels' spacing and widths vary across the plate, to suit the map.", "false"),
)

GRADING = (
    Variable(
        "focus",
        "Focus",
        "How hot a strip of the map must be, between the coolest and the hottest, to be graded as the hottest is.",
        low=MIN_FOCUS,
        high=1,
    ),
    Variable(
        "spacing_ratio",
        "Spacing ratio",
        "The channels' pitch over the map's coolest strip, over that at its hottest.",
        low=1,
        high=MAX_GRADING,
    ),
    Variable(
        "width_ratio",
        "Width ratio",
        "A channel's width over the map's coolest strip, over that at its hottest.",
        low=1 / MAX_GRADING,
        high=MAX_GRADING,
    ),
)
VARIABLES = (
    Variable(
        "channels",
        "Channels",
        "How many lie across the width. A serpentine's are its passes.",
        symbol="N",
        low=1,
        high=common.MAX_PATHS,
        step=1,
        always_searched=True,
    ),
    *GRADING,
    Variable(
        "channel_width",
        "Channel width",
        "Of graded channels, the narrowest.",
        symbol="w",
        low=1e-4,
        high=1e4,
        kind=units.DESIGN_LENGTH,
    ),
)

OUTPUTS = (
    PLAIN_RISES,
    Output("channel_width", "Channel width"),
    Output("widest_channel", "Widest channel"),
    Output("wall_thickness", "Thinnest inner wall"),
    Output("side_wall", "Side wall"),
    Output("pitch", "Closest pitch"),
    Output("widest_pitch", "Widest pitch"),
    Output("pattern", "Pattern", words=_PATTERN_LABELS),
    *liquid.OUTPUTS,
)
