import pytest
from hypothesis import HealthCheck, settings

from polymat._ext import images

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(params=images.instruction_sets(), scope="module")
def instruction_set(request):
    """Run a module's tests on each build of the kernels that this processor has."""
    images.use_instruction_set(request.param)
    yield
    images.use_instruction_set(images.instruction_sets()[0])
