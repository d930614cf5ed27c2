import json

import pytest

from tests.cli.names import RELEASED, current

GROUPS = json.loads(RELEASED.read_bytes())


@pytest.mark.parametrize("group", GROUPS)
def test_no_released_name_is_gone(group):
    assert set(GROUPS[group]) - current(group) == set()
