import pytest

import core


@pytest.fixture
def evaluate(tmp_path):
    """Return a function from the text of a part file, in millimetres, to its result."""

    def result(text, tolerance=None, **inputs):
        (tmp_path / "part.toml").write_text(f'unit = "mm"\n{text}', encoding="utf-8")
        return core.evaluate("plate", {"part": tmp_path / "part.toml", **inputs}, tolerance=tolerance)

    return result
