import orjson
import pytest

from perfpoint import InvalidInput
from perfpoint.analyses.parsing import parse_request
from perfpoint.files import File


@pytest.mark.parametrize(
    "number", ["7", "-0", "1e-999", "0.1234567890123456789012", str(2**63), str(-(10**25))]
)
def test_a_number_is_read_as_the_store_will_read_it(number):
    text = f'{{"a": [{number}]}}'.encode()
    assert repr(parse_request(File("r.json", text))) == repr(orjson.loads(text))


@pytest.mark.parametrize("value", ["1e999", "NaN", '"\\ud800"', "[1,]", "1" * 5000, "[" * 2000 + "]" * 2000])
def test_what_is_not_json_is_refused_with_its_line(value):
    with pytest.raises(InvalidInput, match=r"r\.json, line 2, column"):
        parse_request(File("r.json", f'{{\n"a": {value}}}'.encode()))
