"""Pieces of part files."""


def box(left, bottom, right, top):
    return f"outline = [[{left}, {bottom}], [{right}, {bottom}], [{right}, {top}], [{left}, {top}]]"


def tables(kind, *entries):
    return "".join(f"[[{kind}]]\n" + entry.replace("; ", "\n") + "\n" for entry in entries)
