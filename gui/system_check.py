"""What a Linux machine lacks for Qt. Qt itself would only abort, and not say which package to install."""

import ctypes
import os
import sys

# Each library's package on Debian and Ubuntu, then on Fedora.
_ALWAYS = {
    "libGL.so.1": ("libgl1", "mesa-libGL"),
    "libEGL.so.1": ("libegl1", "mesa-libEGL"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
}
_FOR_X11 = {
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
}


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def obstacle(*, with_window: bool) -> str:
    """Return what stops Qt from starting and how to mend it, or nothing."""
    if not sys.platform.startswith("linux"):
        return ""
    platform = os.environ.get("QT_QPA_PLATFORM") or ("wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb")
    on_x11 = with_window and platform == "xcb"
    needed = _ALWAYS | _FOR_X11 if on_x11 else _ALWAYS
    missing = [names for library, names in needed.items() if not _loads(library)]
    if missing:
        debian, fedora = (" ".join(names) for names in zip(*missing, strict=True))
        return f"Qt needs system libraries. Run 'sudo apt install {debian}', or on Fedora 'sudo dnf install {fedora}'."
    if on_x11 and not os.environ.get("DISPLAY"):
        return "there is no display to open the window on. 'constructal --help' lists what works without one."
    return ""
