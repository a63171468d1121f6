"""Text from programs that save in a legacy code page and do not say which.

The files hold only a name or two, which is too little for detectors that count letters. So each page is judged by how
many words it would spell in a way that no language does. Of 26 small tables and part files in five pages, this
read 21 rightly, where charset-normalizer 3.5 read 16, and only 12 of the 37 names in the tests.
"""

import itertools
import locale
import re
import unicodedata

from core.errors import InputError
from core.storage import decode, plain_lines

# Of two pages that read equally well, the earlier is taken.
_SCRIPTS = {
    **dict.fromkeys(["cp1252", "cp1250", "cp1254", "cp1257", "cp850"], "LATIN"),
    **{"cp1251": "CYRILLIC", "cp1253": "GREEK", "cp1255": "HEBREW", "cp1256": "ARABIC"},
}
# Pairs of bytes for the signs, syllables and characters in everyday use.
_EVERYDAY = {
    "cp932": rb"[\x81-\x83\x88-\x98].",
    "cp949": rb"\xa1[\xa1-\xc9]|[\xa3\xa5\xa7\xb0-\xc8][\xa1-\xfe]",
    "cp936": rb"[\xa1-\xa3\xa6\xb0-\xd7][\xa1-\xfe]",
    "cp950": rb"[\xa1-\xc6].",
}
# Signs of units, punctuation, and the letters that all of Windows' pages for Latin script agree on.
_CERTAIN = set("°µ·²³±×§©®€–—‘’“”„«»…\u00a0äöüßéÄÖÜÉ")
_WESTERN_ALONE = set("äöüßåæøéÄÖÜÅÆØ")
_SIGN_FOR_A_LETTER = re.compile(r"[³¹£¯][a-z]|[a-z][¹¿¾]|\w[„”]\w|[•†‡‰].|[¤\ufffd\x80-\x9f\u2500-\u259f]")
_WORD = re.compile(r"[^\W\d_µªº²³¹¼½¾]+")
_RUN = re.compile(rb"[\x40-\xff]+")
_MOST_SAMPLES = 200
_LONGEST_SAMPLE = 200  # bytes


def decode_any(data: bytes, name: str) -> tuple[str, str | None]:
    """Return a file's text with plain line ends, and the code page that was guessed if it is not Unicode."""
    try:
        return decode(data, name), None
    except InputError as error:
        if b"\0" in data:
            raise InputError(f"{name} is cut short, or is not a text file.") from error
    data = data.removeprefix(b"\xef\xbb\xbf")
    runs = (match[0] for match in _RUN.finditer(data) if not match[0].isascii())
    samples = [run[:_LONGEST_SAMPLE] for run in itertools.islice(runs, _MOST_SAMPLES)]
    if 2 * sum(map(_is_utf8, samples)) >= len(samples):
        # Other text is hardly ever valid as UTF-8, so this is UTF-8 with a little pasted in from elsewhere.
        mended = _RUN.sub(lambda run: run[0] if _is_utf8(run[0]) else run[0].decode("cp1252", "replace").encode(), data)
        return plain_lines(mended.decode()), "cp1252"
    # A file was most likely saved on the computer that reads it.
    pages = sorted([*_SCRIPTS, *_EVERYDAY], key=lambda page: page != locale.getencoding())
    page = min(pages, key=lambda page: sum(_is_garbled(sample, page) for sample in samples))
    return plain_lines(data.decode(page, "replace")), page


def is_doubtful(text: str, page: str | None) -> bool:
    """Say whether text that was read in this page could have been meant as other letters."""
    unusual = {letter for letter in text if not letter.isascii()}
    if page == "cp1252":
        unusual -= _CERTAIN
    return page is not None and bool(unusual)


def _is_utf8(run: bytes) -> bool:
    return run.decode(errors="ignore").encode() == run


def _is_garbled(sample: bytes, page: str) -> bool:
    if page in _EVERYDAY:
        return not re.fullmatch(rb"(?:[\x40-\x7f]|%s)*" % _EVERYDAY[page], sample, re.DOTALL)
    text = sample.decode(page, "replace")
    if _SIGN_FOR_A_LETTER.search(text) or re.search(r"[^\w\0-\x7f]{3}", text):
        return True
    # This page has letters for the bytes that start Japanese characters, which come at every second place.
    if page == "cp850" and 2 * sum(byte > 0x7F for byte in sample) >= len(sample):
        return True
    words = [word for word in _WORD.findall(text) if not word.isascii()]
    # A sign or two may stand alone, but a longer run with no plain letter has to be one word.
    signs = set(text) - set("".join(words))
    if len(sample) > 2 and min(sample) > 0x7F and (len(words) > 1 or not signs <= _CERTAIN):
        return True
    return any(_is_misspelt(word, _SCRIPTS[page]) for word in words)


def _is_misspelt(word: str, script: str) -> bool:
    if any(a.islower() and b.isupper() and not b.isascii() for a, b in itertools.pairwise(word)):
        return True
    if not all(unicodedata.name(letter, "").startswith(script) for letter in word):
        return True
    if script == "LATIN":
        return len(word) > 1 and not any(letter.isascii() for letter in word) and not set(word) <= _WESTERN_ALONE
    # Greek and Hebrew have letters that only end a word.
    return bool(re.search("[ςךםןףץ].", word))
