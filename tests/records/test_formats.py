from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from perfpoint.errors import InvalidInput
from perfpoint.readers.records import formats
from perfpoint.readers.records.channel import acceleration_unit
from tests.records import layouts
from tests.records.layouts import COUNT, DT, GAL, LAYOUTS, MOTION, as_file, loaded, peer, read

SAVED_AS = {
    "clean": lambda text: text,
    "utf-16": lambda text: text.encode("utf-16"),
    "marked": lambda text: text.encode("utf-8-sig"),
    "dos": lambda text: text.replace("\n", "\r\n") + "\x1a",
    "doubled-returns": lambda text: text.replace("\n", "\r\r\n"),
    "empty-rows": lambda text: "\n" + text.replace("\n", "\n\n"),
    "padded": lambda text: text.replace("\n", "   \n"),
    "lower-case": str.lower,
    "titled": lambda text: "Señal de la estación\n".encode("cp1252") + text.encode(),
}


@pytest.mark.parametrize("saved", SAVED_AS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_motion_however_it_was_saved(layout, saved):
    record, codes = read(SAVED_AS[saved](LAYOUTS[layout]), channel=1)
    assert record.dt == pytest.approx(DT)
    np.testing.assert_allclose(record.acceleration, MOTION, atol=6e-4)
    assert set(codes) <= {"uncorrected-record", "values-in-rows"}


@pytest.mark.parametrize("layout", ["peer", "esm", "itaca", "knet", "geonet", "csmip-raw", "cosmos", "smc"])
@pytest.mark.parametrize("copies", [0, 2])
def test_a_row_lost_or_repeated_is_refused_with_both_counts(layout, copies):
    lines = LAYOUTS[layout].split("\n")
    lines[-6:-5] = lines[-6:-5] * copies
    with pytest.raises(InvalidInput, match=r"\[0\].file: 'motion': the header states \d+ values, but \d+"):
        read("\n".join(lines), channel=1)


def test_zeros_that_fill_the_last_row_are_not_samples():
    record, _ = read(peer(np.r_[MOTION, 0, 0], size=f"NPTS= {COUNT}, DT= .01"))
    assert len(record.acceleration) == COUNT


@pytest.mark.parametrize(
    "text",
    [
        peer(series="VELOCITY TIME SERIES IN UNITS OF CM/S"),
        peer(series="DISPLACEMENT TIME HISTORY IN UNITS OF CM"),
        layouts.esm("VELOCITY", "cm/s"),
        layouts.esm("ACCELERATION RESPONSE SPECTRUM"),
        layouts.itaca("Velocity time series in m/s"),
        layouts.cosmos(2, 5, "cm/sec"),
        layouts.smc("3 VELOCITY"),
        layouts.two_columns("time,velocity\n"),
        layouts.two_columns("t (s),x (cm/s)\n"),
        layouts.two_columns("Time[s] Disp[cm]\n", form="{:.2f}\t{:.6f}\n"),
        layouts.two_columns("Velocity time history of 2001\n"),
        layouts.two_columns("Period (s),Sa (g)\n"),
    ],
    ids=range(12),
)
def test_other_quantities_are_refused(text):
    with pytest.raises(InvalidInput, match="not acceleration"):
        read(text, units={"acceleration": "cm/s2"})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (layouts.cosmos(1, 50, "counts"), "its unit is 'counts'"),
        (layouts.smc("1 UNCORRECTED ACCELEROGRAM", rate=1.7e38), "uneven step"),
        (layouts.smc(values=np.r_[GAL[:8], 1.7e38, GAL[9:]]), "line 31 has 1.700E\\+38, the mark of a gap"),
        (peer().replace(f"{MOTION[6] / layouts.G:.7E}", "NaN", 1), "line 6 has 'NaN'"),
        (peer(size=f"NPTS= {COUNT}, DT= 0"), "a step of 0 s"),
        (peer(size="NPTS= 99999999, DT= .01"), "over the limit"),
    ],
    ids=range(6),
)
def test_unusable_files_say_why(text, message):
    with pytest.raises(InvalidInput, match=message):
        read(text)


def test_several_channels_need_a_choice_which_the_error_lists():
    with pytest.raises(InvalidInput, match=r"\[0\].channel: .* 1 \(90 Deg\), 2 \(Up\)"):
        read(LAYOUTS["csmip"])
    record, codes = read(LAYOUTS["csmip"], channel=2)
    np.testing.assert_allclose(record.acceleration, MOTION / 2, atol=1e-6)
    assert (record.name, codes) == ("motion channel 2", ["vertical-component"])


def test_geonet_fields_that_touch_are_parted_by_width():
    record, _ = read(layouts.geonet(gain=5), channel=1)
    np.testing.assert_allclose(record.acceleration, 5 * MOTION, atol=1e-4)


def test_csmip_takes_the_exact_step_from_its_header():
    assert read(layouts.csmip(dt=0.0125), channel=1)[0].dt == 0.0125


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        (peer(component="DWN"), ["vertical-component"]),
        (layouts.cosmos(azimuth=400), ["vertical-component"]),
        (layouts.esm(processing="none"), ["uncorrected-record"]),
        (layouts.esm().replace("PGA_CM/S^2: ", "PGA_CM/S^2: 1"), ["peak-mismatch"]),
        (layouts.knet("2"), ["uncorrected-record", "borehole-record"]),
    ],
    ids=range(5),
)
def test_doubts_are_warnings(text, codes):
    assert read(text)[1] == codes


@pytest.mark.parametrize(
    "event",
    [
        "Cape Test, 3/4/2001, Old Mill, 90",
        "CAPE TEST 03/04/01 0506, OLD MILL, 090 (CDMG STATION 1)",
        "CAPE TEST EQ 3/4/01, 05:06, OLD MILL, 090",
        "Cape, Test 2001, Old Mill, MIL090",
    ],
)
def test_peer_spellings_of_an_event_agree(event):
    assert read(peer(event=event))[0].earthquake == "Cape Test 2001"


@pytest.mark.parametrize(
    "spelling", ["CM/SEC/SEC", "cm/s^2", "cm/sec2.", "(gal)", "cm/s**2", "cm s-2", "cm/s²"]
)
def test_spellings_of_a_unit(spelling):
    assert acceleration_unit(spelling) == "cm/s2"


def test_table_fields_are_refused_on_an_agency_file():
    with pytest.raises(InvalidInput, match=r"\[0\].columns: .*peer-at2"):
        read(peer(), columns=[2])


def check_sound_or_refused(content):
    with suppress(InvalidInput):
        for record in loaded({"file": content, "channel": 1})[0]:
            assert np.isfinite(record.acceleration).all()
            assert record.dt > 0


@given(st.binary(max_size=300) | st.text('0123456789.,-e \n"', max_size=300))
def test_arbitrary_bytes_only_raise_invalid_input(content):
    check_sound_or_refused(content)


@pytest.mark.parametrize("layout", LAYOUTS)
@given(st.floats(0, 1), st.integers(0, 200), st.text('0123456789.,-E \n"*(=', max_size=8))
def test_damaged_files_only_raise_invalid_input(layout, place, length, insert):
    text = LAYOUTS[layout]
    at = int(place**2 * len(text))
    check_sound_or_refused(text[:at])
    check_sound_or_refused(text[:at] + insert + text[at + length :])


def test_the_name_never_decides_the_format():
    assert formats.read(as_file(LAYOUTS["smc"], "record.AT2")).format == "usgs-smc"
