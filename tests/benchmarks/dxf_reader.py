"""The DXF reader against ezdxf's own loaders, in CPU seconds and in files that open. Name more files to try them."""

import importlib
import logging
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2]))
import numpy  # noqa: F401  (both need it)

RESAVED = {
    "as written": lambda text: text.encode(),
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "line ends of Windows": lambda text: text.replace("\n", "\r\n").encode(),
    "line ends of old Macs": lambda text: text.replace("\n", "\r").encode(),
    "line ends converted twice": lambda text: text.replace("\n", "\r\r\n").encode(),
    "a blank first line": lambda text: b"\n" + text.encode(),
    "decimal commas": lambda text: text.replace("\n12.5\n", "\n12,5\n").encode(),
    "no EOF": lambda text: text[: text.rindex("  0\nEOF")].encode(),
}


def seconds(work, *arguments):
    began = time.process_time()
    work(*arguments)
    return time.process_time() - began


def opens(load, path):
    try:
        return len(load(path)) > 0
    except Exception:
        return False


def main(folder):
    for module in ("ezdxf", "core.readers.dxf.outline"):
        print(f"import {module}: {seconds(importlib.import_module, module):.2f} s")
    import ezdxf.recover

    from core.readers.dxf.document import read_document

    logging.disable()
    loaders = {
        "this reader": lambda path: [entry.entity for entry in read_document(path.read_bytes()).entities],
        "ezdxf.readfile": lambda path: ezdxf.readfile(path).modelspace(),
        "ezdxf.recover": lambda path: ezdxf.recover.readfile(path)[0].modelspace(),
    }
    for count, name in [(50_000, "large"), (1, "small")]:
        document = ezdxf.new("R2010")
        for index in range(count):
            document.modelspace().add_circle((index, 12.5), 0.25)
        document.saveas(folder / f"{name}.dxf")
    for name, resave in RESAVED.items():
        (folder / name).write_bytes(resave((folder / "small.dxf").read_text()))
    paths = [*(folder / name for name in RESAVED), *map(Path, sys.argv[1:])]
    for name, load in loaders.items():
        failed = [path.name for path in paths if not opens(load, path)]
        print(f"{name}: 50,000 circles in {seconds(load, folder / 'large.dxf'):.2f} s")
        print(f"  opens {len(paths) - len(failed)} of {len(paths)}. Not: {', '.join(failed) or 'none'}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
