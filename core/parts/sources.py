"""The heated regions that a result lists, and their names."""

from core.parts.part import Part

_MOST_SOURCES = 20


def strongest_sources(part: Part) -> list[int]:
    """Return the numbers, in order, of the strongest of the heated regions that lie on the first."""
    heated = [index for index, region in enumerate(part.regions) if index and region.watts]
    return sorted(sorted(heated, key=lambda index: -part.regions[index].watts)[:_MOST_SOURCES])


def region_name(part: Part, index: int) -> str:
    """Return a name that no other region has."""
    names = [region.name for region in part.regions]
    return (
        names[index] if names[index] and names.count(names[index]) == 1 else f"{names[index] or 'region'} ({index + 1})"
    )
