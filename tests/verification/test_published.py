import pytest

from tests.verification.published import EXAMPLES, computed


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example["title"])
def test_published_example(example):
    for check, value in computed(example):
        assert value == pytest.approx(check["published"], rel=check["tolerance"]), check["quantity"]
