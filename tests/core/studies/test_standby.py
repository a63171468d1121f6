import multiprocessing
import os
from functools import partial

import pytest

from core.errors import CancelledError, InputError
from core.monitor import Monitor
from core.studies.processes import Standby
from core.studies.run import run
from core.studies.study import Study
from tests.core.studies import workers


def running():
    return {child.pid for child in multiprocessing.active_children()}


def test_a_worker_outlasts_bad_input_and_a_spare_follows_a_cancelled_one():
    standby, good = Standby(os.getpid), partial(run, Study("optimize", "tau-fin", objective="mtd"))
    first = standby.run(workers.process_id, Monitor())
    with pytest.raises(InputError, match="fraction") as raised:
        standby.run(partial(run, Study("evaluate", "tau-fin", {"fraction": "2"})), Monitor())
    assert raised.value.names == ("fraction",) and standby.run(workers.process_id, Monitor()) == first
    ready = running()
    cancelling = Monitor(lambda *_: cancelling.cancel())
    with pytest.raises(CancelledError):
        standby.run(good, cancelling)
    assert first not in running() and standby.run(workers.process_id, Monitor()) in ready
    assert standby.run(good, Monitor()).outcome.mtd == good(Monitor()).outcome.mtd
