import pytest

from lab import Lab, SAMPLES


@pytest.fixture(scope="session")
def lab():
    lab = Lab()
    yield lab
    lab.close()


@pytest.fixture(scope="session")
def samples():
    if not SAMPLES.is_dir():
        pytest.skip(f"the outside samples are not in {SAMPLES}; set IMSCONF_SAMPLES")
    return SAMPLES
