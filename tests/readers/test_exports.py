"""Curves as analysis programs print them, and as people then edit them."""

import pytest

from tests.readers.samples import CSV, MM_KN, X, Y, capacity, codes, points, refusal

UNIT_MASS = {"participation_factor": 1, "effective_mass": 1}


def steps(form):
    return "".join(form.format(step=i, x=x, y=y) + "\n" for i, (x, y) in enumerate(zip(X, Y, strict=True)))


S2K = (
    'TABLE:  "PROGRAM CONTROL"\n   ProgramName=SAP2000   CurrUnits="KN, mm, C"\n\n'
    'TABLE:  "LINK PROPERTIES"\n   Link=A   Force=1   Displ=1\n   Link=A   Force=2   Displ=3\n\n'
)


@pytest.mark.parametrize("mark", ".,")
def test_sap2000s_text_export(mark):
    rows = steps('   LoadCase="Push X"   Step={step}   Displacement={x} _\n      BaseForce={y}   AtoB=4')
    text = f'{S2K}TABLE:  "PUSHOVER CAPACITY CURVE"\n{rows.replace(".", mark)}\nEND TABLE DATA\n'
    spectrum, notices = capacity(file=text, curve="push x", **UNIT_MASS)
    assert (spectrum.sd[-1], spectrum.strength, notices) == (pytest.approx(1.10025), 2100750, [])


def test_a_text_export_without_its_pushover_table():
    assert "no pushover table" in refusal(points, S2K)


def test_a_case_name_of_two_words_does_not_shift_the_columns():
    cases = steps("PUSH {step} {x} {y} 4") + steps("PUSH Y {step} {x} {y} 4")
    assert points("LoadCase Step Displacement BaseForce AtoB\n" + cases, "PUSH Y") == (X, Y)


def test_a_title_in_spaced_letters_is_no_header():
    assert points("C U R V E   O F   P U S H\nStep Displacement Base Force\n" + steps("{step} {x} {y}")) == (
        X,
        Y,
    )


@pytest.mark.parametrize("last", ["1137.75,4185.75", "\n1138,4186,Summe"])
def test_a_row_of_sums_is_no_point(last):
    spectrum, notices = capacity(file=CSV + last, units=MM_KN, **UNIT_MASS)
    assert (spectrum.strength, codes(notices)) == (2100750, ["rows-ignored"])


def test_the_stages_of_one_push_are_one_curve():
    rows = (f"{stage},{row}\n" for stage, row in zip(["IO", "IO", "LS", "LS"], CSV.split(), strict=True))
    assert points("State,Disp,Shear\n" + "".join(rows)) == (X, Y)


def test_row_numbers_without_a_header_do_not_shift_the_headers():
    assert "2 headers over 3 columns" in refusal(points, "disp\tshear\n" + steps("{step}\t{x}\t{y}"))


@pytest.mark.parametrize("header", ["V x10^3 (kN)", "V (kN) x 1000", "V (10³ kN)", "V [1000 kN]"])
def test_a_power_of_ten_is_not_dropped(header):
    assert "power of ten" in refusal(capacity, file=f"d (mm),{header}\n{CSV}", units=MM_KN, **UNIT_MASS)


def test_a_line_of_units_does_not_overrule_an_unknown_unit():
    assert "units.force" in refusal(capacity, file=f"Units: kN, mm\nd,V (kp)\n{CSV}", **UNIT_MASS)


def test_one_recorder_alone_is_no_curve():
    recorder = "".join(f"{step / 10} {step / 4}\n" for step in range(1, 20))
    assert "reactions_file" in refusal(capacity, file=recorder, units=MM_KN, **UNIT_MASS)
    assert capacity(file=recorder, units=MM_KN, columns=[1, 2], **UNIT_MASS)[0].strength == 4750


def test_mean_on_one_row_is_a_footer_and_on_many_a_name():
    assert points(CSV + "284,1046,Mean") == (X, Y)
    assert points("Case,Disp,Shear\n" + steps("A,{x},{x}") + steps("Mean,{x},{y}"), "Mean") == (X, Y)
