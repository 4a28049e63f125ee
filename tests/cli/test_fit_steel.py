"""Tests of ``rccheck fit-steel``. Every record is the same synthetic D13 bar in a different file layout."""

import numpy as np
import openpyxl
import pytest
import yaml
from coupons import format_coupon_table, generate_coupon
from support import SAMPLES, make_member, run_rccheck

STRAIN, STRESS = generate_coupon(point_count=300, noise=2)
KSI, KGF_CM2 = 1 / 6.894757, 1 / 0.0980665


@pytest.fixture
def run_fit_steel(tmp_path):
    def run_command(content, *arguments):
        path = tmp_path / "coupon.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return run_rccheck("fit-steel", path, *arguments)

    return run_command


def format_record(*arguments, **keywords):
    return format_coupon_table(STRAIN, STRESS, *arguments, **keywords)


def assert_fit_matches_d13(result):
    assert result.exit_code == 0, result.stderr
    steel = make_member(main_bars__steel=yaml.safe_load(result.stdout)["steel"]).main_bars.steel
    assert steel.model == "menegotto-pinto"
    assert (steel.fy, steel.Es, steel.fu) == pytest.approx((931.2, 175_000, 1106), rel=0.015)
    assert (steel.strain_at_fu, steel.exponent) == pytest.approx((0.0529, 3), rel=0.04)


def format_timed_record(header, delimiter=","):
    rows = (
        delimiter.join([f"{i / 10}", f"{s:.1f}", f"{100 * e:.4f}"])
        for i, (e, s) in enumerate(zip(STRAIN, STRESS, strict=True))
    )
    return "\n".join([header, *rows]) + "\n"


def test_sample_fit_matches_documented_parameters():
    result = run_rccheck("fit-steel", SAMPLES / "coupon.csv")
    assert_fit_matches_d13(result)
    assert "WARNING" not in result.stdout
    assert result.stdout.isascii()


def test_fitted_mapping_is_independent_of_unit_system(run_fit_steel):
    mapping = yaml.safe_load(run_fit_steel(format_record()).stdout)["steel"]
    beam = {"type": "beam", "units": "kgf", "concrete": {"fc": 300}, "section": {"b": 40, "D": 60}}
    steel = make_member(beam, main_bars={"steel": mapping, "dt": 6, "bottom": "4-D13"}).main_bars.steel
    assert steel.fu == pytest.approx(1106, abs=3)


RECORD_VARIANTS = {
    "microstrain": format_record("Strain (µε),Stress (N/mm2)", (1e6, 1)),
    "fractions and ksi": format_record("strain (in/in)\tstress (ksi)", (1, KSI), "\t"),
    "per mille": format_record("eps [mm/m],sigma [GPa]", (1e3, 1e-3)),
    "unit suffixes": format_record("strain_pct,stress_MPa"),
    "spaces": format_record("strain% stress_MPa", delimiter="   "),
    "decimal commas": "Probe 3;D13\n\n" + format_record("Dehnung [%];Spannung [MPa]", delimiter=";").replace(".", ","),
    "cp932": ("引張試験\n" + format_record("ひずみ（×10-6）,応力（kgf/cm2）", (1e6, KGF_CM2))).encode("cp932"),
    "utf-16": format_record(delimiter="\t", header="strain [%]\tstress [MPa]").encode("utf-16"),
    "testing machine export": "Specimen,1,2\nStrain at break,7.8\nArea,126.7,mm2\n\n"
    + format_timed_record("Time,Tensile stress,Strain 1\n(s),(MPa),(%)")
    + "End of test\nMaximum,1106,MPa\n",
}


@pytest.mark.parametrize("name", RECORD_VARIANTS)
def test_units_are_read_from_header(run_fit_steel, name):
    result = run_fit_steel(RECORD_VARIANTS[name], *["--encoding=cp932"] * (name == "cp932"))
    assert_fit_matches_d13(result)
    assert "assumed to be" not in result.stdout


@pytest.mark.parametrize(("scale", "unit"), [(1, "fractions"), (100, "%"), (1e6, "microstrain")])
def test_unambiguous_unit_is_inferred_and_reported(run_fit_steel, scale, unit):
    result = run_fit_steel(format_record("strain,stress", (scale, 1)))
    assert_fit_matches_d13(result)
    assert f"strain is assumed to be in {unit}" in result.stdout
    assert "stress is assumed to be in MPa" in result.stdout


def test_ambiguous_unit_requires_option(run_fit_steel):
    content = format_coupon_table(
        *generate_coupon({"Es": 170_000, "fu": 1106, "esu": 0.0529, "n": 3}), "strain,stress", (100, KSI)
    )
    result = run_fit_steel(content)
    assert (result.exit_code, result.stdout) == (2, "")
    assert all(word in result.stderr for word in ("ksi", "kgf/mm²", "--stress-unit", "coupon.csv:1"))
    steel = run_fit_steel(content, "--stress-unit", "ksi", "-f", "json").json["steel"]
    assert steel["fu"] == pytest.approx(1106, abs=3)


def test_wrong_header_unit_is_rejected_unless_overridden(run_fit_steel):
    content = format_record(scales=(1, 1))
    assert "implausible for steel" in run_fit_steel(content).stderr
    result = run_fit_steel(content, "--strain-unit", "fraction")
    assert_fit_matches_d13(result)
    assert "although its header specifies %" in result.stdout


def test_headerless_columns_are_strain_then_stress(run_fit_steel):
    result = run_fit_steel(format_record(""))
    assert_fit_matches_d13(result)
    assert "there is no header" in result.stdout


def test_two_strain_columns_require_selection(run_fit_steel):
    content = format_timed_record("strain 1 [%],stress [MPa],strain 2 [%]")
    assert "--strain-column (A 'strain 1 [%]', C 'strain 2 [%]')" in run_fit_steel(content).stderr
    assert_fit_matches_d13(run_fit_steel(content, "--strain-column", "C"))
    assert_fit_matches_d13(run_fit_steel(content, "--strain-column", "Strain 2"))


def replace_record_line(line_number, text):
    lines = format_record().split("\n")
    lines[line_number - 1] = text
    return "\n".join(lines)


@pytest.mark.parametrize("line", [3, 150])
def test_rows_with_missing_values_are_counted(run_fit_steel, line):
    result = run_fit_steel(replace_record_line(line, ",1090"))
    assert_fit_matches_d13(result)
    assert "skipped: 1" in result.stdout


INVALID_RECORDS = {
    "found no rows of numbers": "",
    "too few": "strain,stress\n0,0\n0.1,200\n",
    "coupon.csv:150:2: expected a number": replace_record_line(150, "2.6,1O90"),
    "coupon.csv:4:2: expected a number": replace_record_line(4, "0.1,x"),
    "no column header matches stress": format_record("strain [%],channel 2 [V]"),
    "'V' is not a unit of stress": format_record("strain [%],stress [V]"),
    "contains force, not stress: give --area": format_record("strain [%],stress [kN]"),
    "contains extension, not strain: give --gauge-length": format_record("Dehnung [mm],Spannung [MPa]"),
    "--force-unit": format_record("strain [%],load"),
    "an old .xls workbook": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600),
    "several tests": format_record() + format_record(),
    "extensometer was not recording": format_coupon_table(0 * STRAIN, STRESS),
    "tension must be positive": format_record(scales=(-100, -1)),
    "crosshead": format_record(scales=(600, 1)),
    "too few points": format_coupon_table(np.zeros(50), np.ones(50)),
    "not a text file": b"\x00\x00\x01\x02" * 50,
}


@pytest.mark.parametrize("message", INVALID_RECORDS)
def test_invalid_record_reports_reason(run_fit_steel, message):
    result = run_fit_steel(INVALID_RECORDS[message])
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


AREA, GAUGE = 126.7, 50
KN, MM = STRESS * AREA / 1e3, STRAIN * GAUGE
STROKE, TIME = 4 * MM + KN / 40, np.arange(len(KN)) / 10
DIMENSION_FLAGS = ("--area", "126.7 mm2", "--gauge-length", "50 mm")


def format_columns(header, *values, delimiter=",", quote=""):
    rows = (delimiter.join(f"{quote}{value:.6f}{quote}" for value in row) for row in zip(*values, strict=True))
    return "\n".join([header, *rows]) + "\n"


def format_mts_export():
    header = "\nData Acquisition\t\tTime:\t4.1\ts\n"
    header += "Axial Displacement\tAxial Force\tAxial Extensometer\nin\tlbf\tin"
    blocks = np.array_split(np.array([STROKE / 25.4, KN * 224.809, MM / 25.4]), 3, axis=1)
    return "MTS793|MPT|ENU|1|2|.|/|:|1|0|0|A\n" + "".join(
        format_columns(header, *block, delimiter="\t") for block in blocks
    )


MACHINE_EXPORTS = {
    "Instron": format_columns(
        "Results Table 1\nMaximum Load,Extension at Break\n140,21\n\n"
        "Time,Extension,Load,Tensile strain (Extension),Strain 1\n(s),(mm),(kN),(%),(mm)",
        TIME,
        STROKE,
        KN,
        STROKE,
        MM,
    ),
    "Shimadzu": format_columns(
        '"D13",,,\n"Time","Force","Stroke","Ext.1"\n"sec","N","mm","mm"', TIME, 1e3 * KN, STROKE, MM, quote='"'
    ),
    "Shimadzu in Japanese": format_columns("時間,試験力,ストローク,伸び計1\nsec,kN,mm,mm", TIME, KN, STROKE, MM).encode(
        "cp932"
    ),
    "Zwick": format_columns(
        '"Cross-section",126.7,"mm²"\n"Extensometer",""\n"Load cell",""\n'
        '"Time","Crosshead absolute","Standard force","Standard travel"\n"s","mm","N","mm"',
        TIME,
        STROKE - 700,
        1e3 * KN,
        MM,
    ),
    "Zwick in German": format_columns(
        "Traversenweg;Standardkraft;Dehnung\nmm;kN;µm", STROKE, KN, 1e3 * MM, delimiter=";"
    ).replace(".", ","),
    "MTS": format_mts_export(),
    "data logger": format_columns("荷重(tf),変位(mm)", KN / 9.80665, MM),
    "symbols": format_columns("t [s],P [kN],d [mm]", TIME, KN, MM),
}


@pytest.mark.parametrize("name", MACHINE_EXPORTS)
def test_extensometer_column_is_preferred_to_crosshead(run_fit_steel, name):
    result = run_fit_steel(MACHINE_EXPORTS[name], *DIMENSION_FLAGS, *["--encoding=cp932"] * ("Japanese" in name))
    assert_fit_matches_d13(result)
    assert "WARNING" not in result.stdout


@pytest.mark.parametrize("area", ["D13", "126.7", "1.267 cm2", "0.1964 in2"])
def test_area_option_converts_force_to_stress(run_fit_steel, area):
    content = format_columns("Extension (mm),Load (kN),Strain 1 (%)", STROKE, KN, 100 * STRAIN)
    assert_fit_matches_d13(run_fit_steel(content, "--area", area))


@pytest.mark.parametrize("option", ["--area", "--gauge-length"])
@pytest.mark.parametrize("size", ["0", "-3", "12 kN", "", "wide"])
def test_invalid_dimension_error_names_option(run_fit_steel, option, size):
    result = run_fit_steel(format_record(), f"{option}={size}")
    assert (result.exit_code, result.stdout) == (2, "")
    assert f"{option}: " in result.stderr


def test_unused_area_option_is_reported(run_fit_steel):
    result = run_fit_steel(format_record("Dehnung [%],Standardkraft [MPa]"), "--area", "50")
    assert_fit_matches_d13(result)
    assert "--area is not used" in result.stdout


def test_headerless_extension_and_force_require_units(run_fit_steel):
    content = format_columns("", MM, KN)
    assert "--extension-unit" in run_fit_steel(content, *DIMENSION_FLAGS).stderr
    assert_fit_matches_d13(run_fit_steel(content, *DIMENSION_FLAGS, "--extension-unit", "mm", "--force-unit", "kN"))


def test_crosshead_travel_is_rejected_or_warns(run_fit_steel):
    result = run_fit_steel(format_columns("Stroke [mm],Force [kN]", STROKE, KN), *DIMENSION_FLAGS)
    assert "not from the crosshead" in result.stderr
    result = run_fit_steel(format_columns("Stroke [mm],Force [kN]", MM, KN), *DIMENSION_FLAGS, "-f", "json")
    assert "crosshead travel" in result.json["warnings"][0]


TRUE_STRAIN, TRUE_STRESS = np.log(1 + STRAIN), STRESS * (1 + STRAIN)
TRUE_MEASURE_RECORDS = {
    "True strain [%],True stress [MPa]": (TRUE_STRAIN, TRUE_STRESS),
    "eps_true,sigma_true": (TRUE_STRAIN, TRUE_STRESS),
    "真ひずみ(%),真応力(MPa)": (TRUE_STRAIN, TRUE_STRESS),
    "対数ひずみ(%),公称応力(MPa)": (TRUE_STRAIN, STRESS),
    "Wahre Dehnung [%],Wahre Spannung [MPa]": (TRUE_STRAIN, TRUE_STRESS),
    "Engineering strain [%],TrueStress [MPa]": (STRAIN, TRUE_STRESS),
}


@pytest.mark.parametrize("header", TRUE_MEASURE_RECORDS)
def test_true_values_give_same_fit_as_engineering_values(run_fit_steel, header):
    actual, expected = (
        run_fit_steel(content, "-f", "json").json
        for content in (format_coupon_table(*TRUE_MEASURE_RECORDS[header], header), format_record())
    )
    assert actual["steel"].pop("model") == expected["steel"].pop("model")
    assert actual["steel"] == pytest.approx(expected["steel"], rel=0.002)
    assert "converted to engineering" in actual["notes"][-1]


def test_engineering_columns_are_preferred_to_true_columns(run_fit_steel):
    header = "True strain [-],True stress [MPa],Strain [-],Stress [MPa]"
    result = run_fit_steel(format_columns(header, TRUE_STRAIN, TRUE_STRESS, STRAIN, STRESS))
    assert_fit_matches_d13(result)
    assert "converted" not in result.stdout


def test_truncated_strain_column_warns_of_extensometer_removal(run_fit_steel):
    content = format_coupon_table(np.where(STRAIN < 0.02, STRAIN, np.nan), STRESS).replace("nan", "")
    assert "extensometer" in " ".join(run_fit_steel(content, "-f", "json").json["warnings"])


def test_record_is_read_from_workbook_and_stdin(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Coupon 3",), ("strain [%]", "stress [MPa]"), *zip(100 * STRAIN, STRESS, strict=True)]:
        book.active.append(row)
    book.save(tmp_path / "coupon.xlsx")
    assert_fit_matches_d13(run_rccheck("fit-steel", tmp_path / "coupon.xlsx"))
    assert_fit_matches_d13(run_rccheck("fit-steel", "-", stdin=format_record().encode()))


def test_figure_output_also_prints_mapping(run_fit_steel, tmp_path):
    result = run_fit_steel(format_record(), "-o", tmp_path / "fit.svg")
    assert "steel: {model: menegotto-pinto" in result.stderr
    assert "points fitted" in (tmp_path / "fit.svg").read_text(encoding="utf-8")


def test_output_does_not_overwrite_record(run_fit_steel, tmp_path):
    assert run_fit_steel(format_record(), "-f", "yaml", "-o", tmp_path / "coupon.csv").exit_code == 2
    assert (tmp_path / "coupon.csv").read_text(encoding="utf-8") == format_record()
