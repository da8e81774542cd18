"""A damaged file gives a table or one of our errors, never anything else."""

import numpy as np
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from nuclear_samples import EVALUATIONS, LEVELS, MODELS

from magcrust.errors import MagcrustError
from magcrust.io.nuclear_files import read_levels, read_masses

SAMPLES = [
    *(EVALUATIONS | MODELS | LEVELS).values(),
    "80Zn,-51.6",
    "26 30 -60607.1(3)\n28 50 -34880# 400#\n",
    'sep=;\ntitle\nElement;A;"B/A (keV)";unc;estimated\nFe;56;8790,3;0,1;no\nZn;80;8539,3;;\n',
    "# Z\tA\tmass_u\n26\t56\t55.9349\n30\t80\t79.9445\n",
    "\\begin{tabular}{ll}\n"
    "El & \\multicolumn{1}{c}{ME} \\\\\n$^{80}$Zn & $-51.6(3)$\n\\end{tabular}",
    '{"meta": {"units": {"ME": "keV"}}, "rows": [{"Z": 30, "A": 80, "ME": -5.16e4, "e_ME": 2.6}]}',
    "Byte-by-byte Description of file: a\n 1-4 A4 --- El\n 6-10 F5.1 MeV ME\n"
    + "-" * 30
    + "\n80Zn -51.6\n",
    "z,n,Ex,Mexp,Err,Mth,flag\n,,keV,MeV,MeV,MeV,\n27,31,0,-59.8,0.1,-59.5,#\n101,160,0,98,1,127,\n",
    "56Mn 110.5 1+\n62Co 506.1\n",
]
INSERTS = [
    *(bytes([byte]) for byte in b'\n\r\t ,;|"#-+.()09eD\x00\xff'),
    *(word.encode() for word in ("nan", "inf", "1e999", "1e300", "9" * 30, "±", "²", "keV", "Z")),
]
EDITS = st.tuples(
    st.floats(0, 1),
    st.sampled_from([0, 0, 1, 1, 3, 20, 10_000]),
    st.sampled_from([b"", *INSERTS]) | st.binary(max_size=3),
)


@settings(
    max_examples=600,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(
    st.sampled_from(SAMPLES),
    st.lists(EDITS, min_size=1, max_size=4),
    st.sampled_from([{}, {}, {"unit": "keV"}, {"columns": "Z,N,mass_excess,uncertainty"}]),
)
def test_damage_gives_a_clear_error_or_a_sound_table(saved, sample, edits, options):
    content = sample.encode()
    for where, removed, inserted in edits:
        at = int(where * len(content))
        content = content[:at] + inserted + content[at + removed :]
    path = saved(content)
    try:
        masses = read_masses(path, **options)
        assert len(masses) and np.isfinite(masses.excess).all() and (masses.z >= 1).all()
    except MagcrustError as error:
        assert path.name in str(error)
    try:
        levels = read_levels(path).data.values()
        assert all(0 <= level.energy < np.inf for each in levels for level in each)
    except MagcrustError as error:
        assert path.name in str(error)
