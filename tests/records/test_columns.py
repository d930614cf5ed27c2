import io

import numpy as np
import pytest
from openpyxl import Workbook

from perfpoint.errors import InvalidInput
from tests.records.layouts import COUNT, DT, GAL, MOTION, TIME, read, rows, two_columns

SI = {"units": {"acceleration": "m/s2"}}


def table(*columns, header="", separator=" "):
    return header + "".join(
        separator.join(f"{cell:.6f}" for cell in row) + "\n" for row in zip(*columns, strict=True)
    )


@pytest.mark.parametrize(
    ("text", "fields"),
    [
        (two_columns(""), SI),
        (two_columns("Zeit;Beschleunigung [m/s²]\n", form="{:.2f};{:.6f}\n").replace(".", ","), {}),
        (two_columns("time,acc\ns,m/s2\n"), {}),
        (two_columns("time (ms),acc (m/s/s)\n", 1000 * TIME), {}),
        (two_columns("", 5 + TIME), SI),
        (two_columns(f"NPTS= {COUNT}, DT= 0.01\n"), SI),
        (two_columns(f"{COUNT},0.01\n"), SI),
        (table(MOTION, TIME, header="a(m/s2) t(s)\n"), {}),
        (table(np.arange(COUNT) + 1, TIME, MOTION), SI),
        (table(np.arange(COUNT), MOTION), SI | {"dt": DT}),
        (table(TIME, GAL / 9, GAL, GAL / 7, header="time,vel (cm/s),acc (gal),x (cm)\n", separator=","), {}),
        (table(TIME, GAL, MOTION, header="time NS EW\n"), SI | {"columns": ["EW"]}),
        (table(TIME, GAL, MOTION, header="time,L,T\n", separator=","), SI | {"channel": 2}),
        ("Data file of the Testville earthquake\n" + table(TIME, MOTION), SI),
        (table(MOTION, GAL, TIME), SI | {"columns": [3, 1]}),
        (table(TIME, GAL, MOTION), SI | {"channel": 2}),
        (table(0.9 * MOTION, MOTION), SI | {"channel": 2, "dt": DT}),
        (rows(MOTION, ".6f", 1), SI | {"dt": DT}),
        (rows(MOTION, ".6f", 1).replace(".", ","), SI | {"dt": DT}),
        (f"{COUNT}\n" + rows(MOTION, ".6f", 1), SI | {"dt": DT}),
        ("Peak acceleration (g): 0.3\nSampling rate: 100 Hz\n" + rows(MOTION, ".6f", 1), SI),
    ],
    ids=range(21),
)
def test_ordinary_tables_give_the_motion(text, fields):
    record, codes = read(text, **fields)
    assert (record.dt, codes) == (DT, [])
    np.testing.assert_allclose(record.acceleration, MOTION, atol=1e-6)


@pytest.mark.parametrize("per_row", [5, 7, COUNT])  # a short last row, only full rows, and one row
def test_a_series_may_run_along_the_rows(per_row):
    record, codes = read(rows(MOTION, "12.6f", per_row), dt=DT, **SI)
    np.testing.assert_allclose(record.acceleration, MOTION, atol=1e-6)
    assert codes == ["values-in-rows"]


def test_rows_or_channels_is_not_guessed():
    noise = np.random.default_rng(0).normal(size=2000)
    with pytest.raises(InvalidInput, match=r"\[0\].columns: .*along the rows"):
        read(rows(noise, "12.6f", 4), dt=DT, **SI)


def test_a_workbook_is_read_by_sheet():
    book, buffer = Workbook(), io.BytesIO()
    for name, gain in (("NS", 1), ("EW", 2)):
        sheet = book.create_sheet(name)
        for row in [("Time (s)", "Acceleration (m/s2)"), *zip(TIME, gain * MOTION, strict=True)]:
            sheet.append(row)
    book.save(buffer)
    np.testing.assert_allclose(read(buffer.getvalue(), sheet="EW")[0].acceleration, 2 * MOTION, atol=1e-12)
    with pytest.raises(InvalidInput, match=r"\[0\].sheet: .*'NS', 'EW'"):
        read(buffer.getvalue())


def test_unit_and_step_are_never_guessed():
    with pytest.raises(InvalidInput) as raised:
        read(rows(MOTION, ".6f", 1))
    assert [error["field"] for error in raised.value.errors] == ["[0].units.acceleration", "[0].dt"]


@pytest.mark.parametrize(
    ("fields", "message"),
    [({"dt": 0.02}, r"dt: .*0.01 s, not 0.02"), ({"units": {"acceleration": "g"}}, "in m/s2, not g")],
)
def test_a_request_may_not_contradict_the_file(fields, message):
    with pytest.raises(InvalidInput, match=message):
        read(two_columns(), **fields)


@pytest.mark.parametrize(
    ("times", "line"),
    [
        (TIME + DT * (TIME > 0.495), 52),  # a row lost
        (TIME - DT * (TIME > 0.495), 52),  # a row repeated
        (TIME + 0.0015 * (np.arange(COUNT) == 50), "5[23]"),
        (np.r_[TIME[:50], 0.49 + 0.011 * np.arange(1, COUNT - 49)], r"\d+"),
    ],
)
def test_an_uneven_step_is_refused_with_its_line(times, line):
    with pytest.raises(InvalidInput, match=f"line {line}: the time step is uneven"):
        read(two_columns(times=times, form="{:.4f},{:.6f}\n"))


def test_rounded_times_are_not_uneven():
    record, codes = read(two_columns(times=np.arange(COUNT) / 256, form="{:.3f},{:.6f}\n"))
    assert (record.dt, codes) == (pytest.approx(1 / 256, rel=1e-3), ["times-rounded"])


@pytest.mark.parametrize("spoilt", ["0.50,", "0.50,NaN", "0.50,oops", "0.50,1,234.5", "\nPart two\ntime,acc"])
def test_a_spoilt_row_is_refused(spoilt):
    lines = two_columns().split("\n")
    lines[51] = spoilt
    with pytest.raises(InvalidInput, match=r"lines? \d+"):
        read("\n".join(lines))


def test_a_spoilt_first_row_is_not_dropped_in_silence():
    lines = two_columns().split("\n")
    lines[1] = "#REF!,0.0"
    assert read("\n".join(lines))[1] == ["rows-ignored"]


def test_a_count_in_a_title_is_checked():
    assert read(two_columns("Number of points: 500\n"), **SI)[1] == ["count-mismatch"]


@pytest.mark.parametrize("unit", ["g", "mm/s2"])
def test_an_implausible_peak_points_to_the_unit(unit):
    assert read(two_columns(""), units={"acceleration": unit})[1] == ["implausible-pga"]


def test_an_impossible_peak_is_refused():
    with pytest.raises(InvalidInput, match="Check its units"):
        read(table(TIME, GAL), units={"acceleration": "g"})


@pytest.mark.parametrize("head", [f"{COUNT}\n{DT}\n", f"{DT}\n{COUNT}\n", f"{DT} {COUNT}\n"])
def test_a_count_and_a_step_above_the_values_are_no_samples(head):
    record, codes = read(head + rows(MOTION, ".6f", 1), **SI)
    assert (record.dt, len(record.acceleration), codes) == (DT, COUNT, [])


def test_a_stale_count_is_no_sample():
    record, codes = read(f"{COUNT + 100}\n" + rows(MOTION, ".6f", 1), dt=DT, **SI)
    assert (len(record.acceleration), codes) == (COUNT, ["count-mismatch"])


@pytest.mark.parametrize("pairs", [4, 7])
def test_pairs_of_time_and_value_may_run_along_the_rows(pairs):
    record, codes = read(rows(np.column_stack([TIME, MOTION]).ravel(), "12.6f", 2 * pairs), **SI)
    assert (record.dt, codes) == (DT, [])
    np.testing.assert_allclose(record.acceleration, MOTION, atol=1e-6)


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("t (s),acc x 1000 (g)\n", "power of ten"),
        ("Units: g x 1000\n", "does not state its unit"),
    ],
)
def test_a_power_of_ten_is_not_dropped(header, cause):
    with pytest.raises(InvalidInput, match=cause):
        read(two_columns(header))


def test_a_title_of_known_words_still_tells_of_velocity():
    with pytest.raises(InvalidInput, match="holds velocity"):
        read(table(TIME, MOTION, header="VELOCITY TIME SERIES IN UNITS OF CM/S\n"), **SI)


def test_a_title_may_state_the_step_with_a_decimal_comma():
    assert read(f"dt = {DT} s\n{rows(MOTION, '.6f', 1)}".replace(".", ","), **SI)[0].dt == DT


@pytest.mark.parametrize("step", ["1/100", "1,00E-02"])
def test_a_step_is_not_read_in_part(step):
    with pytest.raises(InvalidInput, match="step that is not plain"):
        read(f"NPTS= {COUNT}, DT= {step} SEC\n" + rows(MOTION, "15.6E", 5), **SI)


def test_a_title_does_not_overrule_an_unknown_unit():
    with pytest.raises(InvalidInput, match="does not state its unit"):
        read(two_columns("Units: g\nt (s),acc (mg)\n"))
