"""A coolant's name, as people write it, and CoolProp's name for the same."""

import functools
import re
from typing import NamedTuple

from core.errors import InputError, quoted

_MOST_PERCENT = 60
# In kg/m³ at 20 °C. A fraction by volume is of the volumes before mixing.
_DENSITIES = {"water": 998.2, "ethylene": 1113.4, "propylene": 1036.4}
_LETTERS = {"ethylene": "EG", "propylene": "PG"}
_PURITY = (
    r"d\.?i\.?|d\.?m\.?|de ?ioni[sz]ed|de ?minerali[sz]ed|demin|distilled|(?:ultra ?)?pure|purified|tap|fresh|plain"
)
_WORDS = {
    "propylene": r"(?:1,2 )?(?:mono ?)?propylene? *(?:glycol)?|m?pg",
    "number": r"[0-9]+(?:[.,][0-9]+)?|\.[0-9]+",
    "percent": r"%|per ?cent|pct",
    "ratio": r"[/:]",
    "volume": r"v/v|vol(?:ume)?\.?|v(?![a-z])",
    "mass": r"w/w|m/m|mass|weight|wt\.?",
    "water": rf"(?:(?:{_PURITY}) *)*(?:water|h2o)|diw|di(?![a-z])",
    "ethylene": r"(?:mono ?)?ethylene? *(?:glycol)?|m?eg",
    "glycol": r"glycol|antifreeze",
    "initial": r"w(?:(?= */? *m?[ep]g)|(?<=gw)|(?<=g/w))",
    "within": r"in(?![a-z])",
    "filler": r"[\s(),+&]|mixture|mix|solution|aqueous|coolant|with|and|by|of",
}
_WORD = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _WORDS.items()))


class _Word(NamedTuple):
    kind: str
    text: str


@functools.lru_cache(maxsize=64)
def fluid_code(name: str) -> str:
    """Return CoolProp's name for a coolant. A percentage is by mass, unless the name says that it is by volume."""
    # A hyphen between numbers is a ratio's, one that starts a number is its sign, and any other is a space.
    plain = re.sub(r"(?<=\d)-(?=\d)", "/", name.lower())
    plain = " ".join(re.sub(r"_|(?<=\S)-|-(?!\d)", " ", plain).split())
    if plain in ("air", "dry air"):
        return "Air"
    words = _words(plain)
    kinds = {word.kind for word in words}
    if kinds == {"water"} or (kinds == {"water", "number", "percent"} and _numbers(words) == [100]):
        return "Water"
    glycols = kinds & _LETTERS.keys()
    if "glycol" in kinds and not glycols:
        raise InputError(
            f"{quoted(name)} does not say which glycol. {_example('ethylene')}, or the same with propylene"
        )
    if len(glycols) != 1:
        raise InputError(
            f"{quoted(name)} is not a known coolant. Use water, air, or a mix with up to {_MOST_PERCENT}% glycol, "
            "as in 'ethylene glycol 30%' or 'propylene glycol 50% by volume'"
        )
    (glycol,) = glycols
    percent = _percent_of_glycol(words, glycol)
    if percent is None or {"mass", "volume"} <= kinds:
        raise InputError(f"{quoted(name)} does not make plain how much of it is glycol. {_example(glycol)}")
    if percent > _MOST_PERCENT:
        raise InputError(f"{quoted(name)} is {percent:.3g}% glycol, and there are properties up to {_MOST_PERCENT}%")
    if len(_numbers(words)) == 2 and "percent" not in kinds and not kinds & {"mass", "volume"}:
        raise InputError(
            f"{quoted(name)} could be by volume, as antifreeze is sold and mixed, or by mass. "
            f"Write '{glycol} glycol {percent:.3g}% by volume' or '{glycol} glycol {percent:.3g}% by mass'"
        )
    by_mass = _by_mass(percent, glycol) if "volume" in kinds else percent
    if by_mass > _MOST_PERCENT:
        # Only ASHRAE's tables, which go by volume, reach this far.
        return f"INCOMP::A{_LETTERS[glycol]}[{round(percent / 100, 4)}]"
    return f"INCOMP::M{_LETTERS[glycol]}[{round(by_mass / 100, 4)}]"


def _example(glycol: str) -> str:
    return f"Write '{glycol} glycol 30%', which is by mass, or '{glycol} glycol 30% by volume'"


def _words(text: str) -> list[_Word]:
    """Return the words that mean something, or none if any is unknown."""
    found = list(_WORD.finditer(text[:200]))
    if sum(len(word[0]) for word in found) < len(text):
        return []
    return [_Word(str(word.lastgroup), word[0]) for word in found if word.lastgroup != "filler"]


def _numbers(words: list[_Word]) -> list[float]:
    return [float(word.text.replace(",", ".")) for word in words if word.kind == "number"]


def _percent_of_glycol(words: list[_Word], glycol: str) -> float | None:
    """Return the glycol's percentage, or None where it cannot be told from the water's."""
    numbers, has_percent = _numbers(words), any(word.kind == "percent" for word in words)
    letters = {"number": "n", "water": "w", "initial": "i", glycol: "g"}
    order = "".join(letters.get(word.kind, "") for word in words)
    if len(numbers) == 1:
        is_waters = "w" in order and _is_about_water(words)
        is_fraction = 0 < numbers[0] < 1 and not has_percent
        return None if is_waters or is_fraction else numbers[0]
    if len(numbers) != 2 or not sum(numbers):
        return None
    is_in_parts = any(word.text == ":" for word in words) and not has_percent
    if not is_in_parts and abs(sum(numbers) - 100) > 0.11:
        return None
    # "EGW 60/40" has the glycol first. "WEG 60/40" is written for either.
    names = order.replace("n", "")
    first, second = numbers
    if names == "wg":
        return 100 * second / sum(numbers)
    if names in ("gw", "gi") or first == second:
        return 100 * first / sum(numbers)
    return None


def _is_about_water(words: list[_Word]) -> bool:
    """In '30% water/EG' the number is the mix's, and in 'EG 70% water' it may be the water's."""
    kinds = [word.kind for word in words]
    after = [kind for kind in kinds[kinds.index("number") + 1 :] if kind not in ("percent", "mass", "volume")]
    return after[:1] == ["water"] and after[1:2] != ["ratio"]


def _by_mass(percent_by_volume: float, glycol: str) -> float:
    mass = percent_by_volume * _DENSITIES[glycol]
    return 100 * mass / (mass + (100 - percent_by_volume) * _DENSITIES["water"])
