"""Every way to put a value of the wrong type into a project's data."""

import contextlib

WRONG = (None, "x", 7, True, [], [1], ["x", "y"], [[1]], {}, {"x": 1}, {"x": [1]}, 10**400)


def places(data, path=()):
    """Yield the path to every value, taking only the first item of each list."""
    keys = list(data) if isinstance(data, dict) else range(len(data[:1])) if isinstance(data, list) else ()
    for key in keys:
        yield (*path, key)
        yield from places(data[key], (*path, key))


def value_at(data, path):
    for key in path:
        data = data[key]
    return data


@contextlib.contextmanager
def damaged(data, path, wrong):
    holder = value_at(data, path[:-1])
    sound, holder[path[-1]] = holder[path[-1]], wrong
    try:
        yield
    finally:
        holder[path[-1]] = sound


def kind(value):
    return float if type(value) is int and abs(value) < 1e300 else type(value)
