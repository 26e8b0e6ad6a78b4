"""Header lines as service companies and archives write them, with made-up values."""

# ruff: noqa: RUF001

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from welly_ml.core._dictionary import DICTIONARY, compiled, expand
from welly_ml.core._logs import Channel, WellLogs
from welly_ml.core._mapping import map_columns
from welly_ml.core._mnemonics import KNOWN_LOGS, parse_name
from welly_ml.core._overview import mapping_notes
from welly_ml.core._table import well_table

# mnemonic | unit | description | typical value | log, and its value if that differs
FOUND = """
GAM(NAT) | API | | 60 | GR
GR_2 | | | 60 | GR
GRR1 | gAPI | | 60 | GR
GR_MAIN_ED | | | 60 | GR
RUN2_GR | API | | 60 | GR
LFP_GR | API | | 60 | GR
GR (API) | | | 60 | GR
Gamma Ray | | | 60 | GR
GR | GAPI | Gamma Ray, mud weight corrected | 60 | GR
XQ7 | GAPI | 07 310 01 00 GAMMA RAY FROM DENSITY TOOL | 60 | GR
XQ7 | GAPI | HNGS Standard Gamma Ray | 60 | GR
XQ7 | API | Raios Gama | 60 | GR
XQ7 | API | 自然伽马 | 60 | GR
GRN | GAPI | Gamma ray, neutron run | 60 | GR
GK | API | | 60 | GR
RG | UAPI | RAYOS GAMMA | 60 | GR
GRLOG | | | 60 | GR
XQ7 | g/cc | Average bulk density compensated | 2.3 | RHOB
XQ7 | g/cc | Density corrected | 2.3 | RHOB
Δt | us/ft | | 90 | DT
GR_2 | GAPI | Gamma ray through casing | 60 | GR
SPLL | mV | | -40 | SP
SPBD | mV | SP baseline drift corrected | -40 | SP
XQ7 | % | Porosidade Neutrão | 25 | NPHI 0.25
NPHI_1 | % | Neutron porosity (near/far ratio) | 25 | NPHI 0.25
NEUT_POR | | | 0.25 | NPHI
DTCO_MF_R | us/ft | | 90 | DT
Vp | | | 3048 | DT 100
Vp | | | 3.048 | DT 100
Vp_m_s | | | 3048 | DT 100
CILD | | | 250 | RT 4
ILDE | OHMM | | 4 | RT
ILD_LOG | | | 40 | RT
BK_korr | Омм | | 4 | RT
XQ7 | OHMM | Vertical 2-foot resolution matched resistivity, 90-inch DOI | 4 | RT
SFLE | OHMM | | 4 | RS
PS | мВ | | 40 | SP
XQ7 | mV | Potencial espontáneo | -40 | SP
HROM | g/cm3 | | 2.3 | RHOB
DEN(CDL) | G/CC | | 2.3 | RHOB
DENS_CORR | g/cc | | 2.3 | RHOB
DENS_CORR | g/cc | | 0.02 | DRHO
RHOC | g/cc | | 0.02 | DRHO
RHOC | g/cc | Corrected bulk density | 2.3 | RHOB
DENC | g/cc | | 2.3 | RHOB
GGKP | г/см3 | | 2.3 | RHOB
XQ7 | K/M3 | COMPENSATED DENSITY | 2300 | RHOB 2.3
XQ7 | g/cm3 | Densidade da formação | 2.3 | RHOB
XQ7 | g/cm3 | Density correction | 0.02 | DRHO
XQ7 | g/cm3 | Best Bulk Density, Bottom | 2.3 | RHOB
RHOB_kg_m3 | | | 2300 | RHOB 2.3
NPHISS | v/v | | 0.2 | NPHI
CNPOR | PU | | 20 | NPHI 0.2
POR(NEU) | PERCENT | | 20 | NPHI 0.2
TNPH_LIM_R2 | | | 0.2 | NPHI
NPHI | V/V | Thermal Neutron Porosity (original Ratio Method) in Selected Lithology | 0.2 | NPHI
XQ7 | V/V | Thermal Neutron Porosity (Ratio Method), limestone matrix | 0.2 | NPHI
XQ7 | % | Porosidad neutrón | 20 | NPHI 0.2
XQ7 | % | Near/Array Limestone Corrected Neutron Porosity | 20 | NPHI 0.2
W | % | Водородосодержание | 20 | NPHI 0.2
NPHI | PU | | 0.31 | NPHI
PEF | | Litho-density | 3 | PEF
XQ7 | B/E | Photo-electric effect | 3 | PEF
SON | us/ft | | 90 | DT
AC | μs/m | | 250 | DT 76.2
DT | us/ft | | 300 | DT 91.44
DT | us/m | | 80 | DT
DT | usec | | 80 | DT
DT | мкс/м | | 250 | DT 76.2
XQ7 | US/F | Delta-T Compressional, monopole P&S | 90 | DT
XQ7 | us/ft | Tempo de trânsito | 90 | DT
VP | km/s | | 3.048 | DT 100
Vp | m/s | | 3048 | DT 100
DT1 | US/F | Delta-T Shear - Lower Dipole | 180 | DTS
DTS_2 | US/F | | 180 | DTS
VS | m/s | | 1524 | DTS 200
DTS | US/F | Delta-T short spacing | 90 | DT
ATRT | ohm.m | | 6 | RT
RT90 | ohmm | | 6 | RT
R85O | ohm-m | | 6 | RT
RES(64N) | OHM-M | | 6 | RT
BK | Омм | | 6 | RT
IK | мСм/м | | 250 | RT 4
CILD | MMHO/M | | 250 | RT 4
ILD | mS/m | | 250 | RT 4
ILD_log10 | | | 1 | RT 10
GRD | OHMM | | 6 | RT
Deep Resistivity | | | 6 | RT
XQ7 | ohm.m | Resistividade profunda | 6 | RT
XQ7 | ohm.m | 90in Resistivity 2ft Res | 6 | RT
XQ7 | ohm.m | 12 Array Induction Two Foot Resistivity A90 | 6 | RT
XQ7 | ohm.m | 深侧向电阻率 | 6 | RT
LLD | OHMM | Laterolog deep, corrected for mud resistivity | 6 | RT
RES | OHMM | Medium induction | 6 | RM
RM | OHMM | Medium resistivity | 6 | RM
SGRD | OHMM | | 6 | RS
SGRD | GAPI | | 60 | GR
XQ7 | OHMM | SHORT NORMAL | 6 | RS
XQ7 | OHMM | Spherically focused log | 6 | RS
XQ7 | OHMM | Micro spherically focused log | 6 | RXO
HDAR | in | | 8.6 | CALI
DCAL | INCHES | | 8.6 | CALI
C1 | IN | | 8.6 | CALI
DS | м | | 0.2159 | CALI 8.5
CALI | in | | 215.9 | CALI 8.5
XQ7 | in | Density caliper | 8.6 | CALI
Porosity | v/v | | 0.2 | PHIF
KP | д.ед | | 0.2 | PHIF
Кгл | % | | 20 | VWCL 0.2
SW_AR | v/v | | 0.5 | SW
VSH | % | | 0.4 | VSH
XQ7 | v/v | Porosidade efetiva | 0.2 | PHIE
Sonic Shear | us/ft | | 180 | DTS
Density Correction | g/cc | | 0.02 | DRHO
Neutron Porosity (%) | | | 20 | NPHI 0.2
Resistivity | | | 6 | RT
Shallow_Resistivity | | | 6 | RS
Water saturation | | | 0.4 | SW
POR | | | 20 | PHIF 0.2
POR | % | Neutron porosity | 20 | NPHI 0.2
RHO | | | 2.3 | RHOB
GR_N | | | 60 | GR
RT_GR | API | | 60 | GR
GRBC | API | | 60 | GR
MCDT | us/ft | | 80 | DT
CALIX | in | | 9 | CALI
XQ7 | OHMM | Induction log | 6 | RT
XQ7 | OHMM | MEDIUM | 6 | RM
LLD | OHMM | Deep laterolog, mud resistivity corrected | 6 | RT
ROP | min/m | | 3 | ROP 20
"""
NOT_LOGS = """
RM | ohm.m | resistivity of the mud | 0.3
RM | ohm.m | Resistividad del lodo | 0.3
RM | ohm.m | Mud resistivity from the induction tool | 0.3
RES(FL) | OHM-M | | 12
RES | OHMM | Fluid resistivity | 12
RM_HRLT | OHMM | | 0.3
ILD_log | | | 0.7
GR_NORM | | | 0.4
GR_VSH | | | 30
GR_XQ | | | 30
ILD_ILM | | | 2
GRAV | API | Oil gravity | 35
NPHI_DPHI | | | 0.02
GDEN | g/cc | | 2.65
RHOB_FRMB | g/cc | | 2.3
DT | us/ft | Delta-T of mud | 189
VS | | | 900
RW | OHMM | Formation Resistivity | 0.02
COND | uS/cm | | 800
RT | kN.m | | 12
RT | | | -0.4
RILD | MMHO | | -20
GR | uR/h | | 8
GAMMA | CPS | | 40
GK | | | 8
GR | | | 2500
CGR | GAPI | Computed gamma ray | 40
XQ7 | GAPI | Gamma ray minus uranium | 40
XQ7 | GAPI | Gamma Ray Shale Value | 120
XQ7 | API | Neutron gamma | 900
GRN | API | Neutron | 900
GR_MAX | API | | 120
GR_SYN | API | | 60
NEUT | API | | 900
NEUT | CPS | | 40
NGK | усл.ед | | 2
NPHI | v/v | Density porosity | 0.2
XQ7 | v/v | Neutron-density crossplot porosity | 0.2
XQ7 | v/v | Density porosity | 0.2
POR(DEN) | PERCENT | | 20
XQ7 | pu | NMR total porosity | 20
XQ7 | % | Core porosity | 20
PHI | deg | | 20
RHOM | g/cc | Apparent matrix density | 2.7
RHOB_MA | g/cc | | 2.7
XQ7 | g/cc | Mud density in | 1.3
DEN | ppg | | 10
RHOB | g/cc | | 0.02
DT | degC | | 60
DT | us/ft | Stoneley slowness | 220
DTMA | us/ft | | 55
XQ7 | us/ft | Synthetic sonic | 90
XQ7 | ms | Integrated transit time | 90
VS | ft | | 900
VEL | m/min | | 9
SP | psi | | 2000
SP | | Shot point | 200
PE | mD | | 3
DCAL | in | | 0.3
DCAL | in | Differential caliper | 3
CAL | % | | 12
C1 | ppm | | 12
C1 | | | 12
POR | % | Density porosity | 20
Density Porosity | | | 2
PERM_V | mD | | 20
XQ7 | | Neutron | 90
XQ7 | | Deep conductivity | 200
XQ7 | | Sonic tool status | 60
XQ7 | OHMM | Microlog 2" normal resistivity | 4
RHOMAPP | g/cc | | 2.7
GRTH | API | | 30
NEUT | | | 95
SW_IRR | v/v | | 0.2
XQ7 | v/v | Flushed zone water saturation | 0.7
"""


def rows(table):
    return [tuple(cell.strip() for cell in line.split("|")) for line in table.strip().splitlines()]


def one_curve(mnemonic, unit, description, value):
    values = float(value) * np.linspace(0.9, 1.1, 41)
    return WellLogs("A", "m", (Channel(mnemonic, np.arange(41.0), values, unit, description),))


def logs_of(well):
    return [name for name, column in map_columns(well).items() if column.log]


@pytest.mark.parametrize(("mnemonic", "unit", "description", "value", "expected"), rows(FOUND))
def test_a_log_is_found(mnemonic, unit, description, value, expected):
    log, _, converted = expected.partition(" ")
    well = one_curve(mnemonic, unit, description, value)
    assert logs_of(well) == [log]
    assert well_table(well)[log].median() == pytest.approx(float(converted or value))


@pytest.mark.parametrize(("mnemonic", "unit", "description", "value"), rows(NOT_LOGS))
def test_a_look_alike_is_not_taken(mnemonic, unit, description, value):
    assert logs_of(one_curve(mnemonic, unit, description, value)) == []


@pytest.mark.parametrize(
    ("stem", "unit", "description", "value"),
    [
        ("VSH", "v/v", "Shale volume", 0.3),
        ("PHI", "v/v", "Total porosity", 0.2),
        ("SW", "v/v", "Water saturation", 0.5),
        ("PERM", "mD", "Permeability", 50),
        ("K", "mD", "Permeability", 50),
        ("DTS", "us/ft", "Shear slowness", 180),
        ("GR", "API", "Gamma ray", 60),
    ],
)
def test_our_results_are_never_taken_for_logs(stem, unit, description, value):
    endings = expand("_{INT,CORE,ML,REPAIRED,FZ}{,_P10,_P90,_LOW} _SHARP{,_BEL} _GC _HAN _INT:2")
    for name in [f"CORE_{stem}", "VSH_LIN", "PHI_N", "PHI_DN", *(stem + end for end in endings)]:
        assert logs_of(one_curve(name, unit, description, value)) == [], name


def test_the_sectors_of_an_image_are_not_runs():
    depth, values = np.arange(5.0), np.arange(50.0, 55)
    sectors = tuple(Channel(f"GR_{n:02}", depth, values, "API") for n in range(16))
    assert logs_of(WellLogs("A", "m", sectors)) == []
    assert logs_of(WellLogs("A", "m", sectors[:2])) == ["GR"]


def test_russian_names_vouch_for_each_other_without_units():
    typical = {"PS": 40, "DS": 0.216, "BK": 12, "IK": 200, "NGK": 2}
    curves = [one_curve(name, "", "", value).channels[0] for name, value in typical.items()]
    assert logs_of(WellLogs("A", "m", tuple(curves))) == ["SP", "RT", "CALI"]
    assert logs_of(WellLogs("A", "m", tuple(curves[:1]))) == []


def test_a_shear_velocity_with_no_unit_needs_a_compressional_one_beside_it():
    curves = [
        one_curve(name, "", "", value).channels[0] for name, value in (("Vp", 3048), ("Vs", 1524))
    ]
    table = well_table(WellLogs("A", "m", tuple(curves)))
    assert table[["DT", "DTS"]].median().tolist() == pytest.approx([100, 200])


def test_every_entry_of_the_dictionary_can_be_reached():
    for name, log in KNOWN_LOGS.items():
        entry = DICTIONARY["logs"][name]
        for mnemonic in expand(" ".join(entry.get(key, "") for key in ("ambiguous", "inverse"))):
            assert log in [match.log for match in parse_name(mnemonic).matches], mnemonic
        for mnemonic in log.mnemonics:
            assert log in [match.log for match in parse_name(mnemonic).matches], mnemonic
        for key in ("described", "not_described", "contradicted"):
            for pattern in entry.get(key, ()):
                assert not compiled(pattern).search(""), pattern


WORDS = ["GR", "RT", "RM", "DT", "DTS", "NPHI", "GK", "ILD", "VP", "LOG10", "2", "_", ":", "(", "É"]
UNITS = ["", "API", "%", "mmho/m", "cps", "km/s", "us/m", "ohm.m", "m", "?!"]
NUMBERS = st.floats(-1e29, 1e29) | st.sampled_from([np.nan, 0, 999.25, 2.5, 90])
CURVES = st.tuples(
    st.lists(st.sampled_from(WORDS), max_size=3).map("".join),
    st.sampled_from(UNITS),
    st.sampled_from(["", "mud", "shear", "deep resistivity"]) | st.text(max_size=8),
    st.lists(NUMBERS, min_size=4, max_size=4),
)


@pytest.mark.filterwarnings("error")
@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.lists(CURVES, min_size=1, max_size=5))
def test_no_curve_is_lost_and_no_log_is_impossible(curves):
    channels = [Channel(n, np.arange(4.0), np.array(v, float), u, d) for n, u, d, v in curves]
    well = WellLogs("A", "m", tuple(channels))
    columns, table = map_columns(well), well_table(well)
    assert {column.channel for column in columns.values()} == set(channels)
    for name in logs_of(well):
        assert table[name].dropna().between(*KNOWN_LOGS[name].possible).all()
    assert all(note.message for note in mapping_notes(well))
