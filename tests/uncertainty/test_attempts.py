import os
import warnings
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

import magcrust
from magcrust.errors import warn
from magcrust.uncertainty.attempts import attempt, failure_notes, warning_notes
from magcrust.uncertainty.running import run_tasks


def sample(i):
    if i in (2, 5):
        raise magcrust.ConvergenceError(f"the search failed at B* = {i}.5")
    if i % 3 == 0:
        warn(f"some of the {70 + i}Cu is past its threshold", magcrust.DataWarning)
    warn(f"the crust is {i} km thick", magcrust.ValidityWarning)
    return 1 / (i - 7)


@pytest.fixture(scope="module")
def attempts():
    with ThreadPoolExecutor(3) as threads, warnings.catch_warnings(action="error"):
        return list(threads.map(attempt, (partial(sample, i) for i in range(8))))


def test_failures_are_counted_by_cause(attempts):
    with pytest.warns(magcrust.DataWarning, match="3 of 8 samples failed"):
        [note] = failure_notes(attempts)
    assert "2 like sample 2: the search failed at B* = 2.5" in note
    assert "1 like sample 7: ZeroDivisionError" in note
    with pytest.raises(magcrust.MagcrustError, match=r"every sample failed.*the search"):
        failure_notes(attempts[2:3])


def test_warnings_are_summed_up_by_kind(attempts):
    with pytest.warns(magcrust.MagcrustWarning) as caught:
        notes = warning_notes(attempts)
    assert notes == [
        "in 5 of 8 samples, as in sample 0: the crust is 0 km thick",
        "in 3 of 8 samples, as in sample 0: some of the 70Cu is past its threshold",
    ]
    assert [one.category for one in caught] == [magcrust.ValidityWarning, magcrust.DataWarning]
    assert warning_notes(attempts[1:2], ["the crust is 2.2 km thick"]) == []


def test_tasks_may_get_processes():
    magcrust.set_threads(2)
    assert os.getpid() not in run_tasks([os.getpid] * 4, None, None, processes=4)
    assert set(run_tasks([os.getpid] * 4, None, None)) == {os.getpid()}
    with pytest.raises(magcrust.MagcrustError, match="a worker process died"):
        list(run_tasks([partial(os._exit, 1)], None, None, processes=4))
    magcrust.set_threads(1)
    assert set(run_tasks([os.getpid], None, None, processes=4)) == {os.getpid()}
