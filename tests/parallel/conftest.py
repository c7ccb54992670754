import pytest
from workloads import dense, forms

import polymat as pm
from polymat.modular import executors, parallel


@pytest.fixture(scope="session")
def matrix():
    return dense(6)


@pytest.fixture(scope="session")
def expected(matrix):
    with pm.settings(threads=1):
        return forms(matrix)


@pytest.fixture
def always_shared(monkeypatch):
    """Make small jobs go the way of large ones."""
    monkeypatch.setattr(parallel, "THREAD_WORK", 1)
    monkeypatch.setattr(executors, "TASK_WORK", 1)
    monkeypatch.setattr(executors, "MOST_TASKS", 16)
