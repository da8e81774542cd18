"""Small files in each published layout. The masses are made up, but close to the real ones."""

from typing import NamedTuple

from magcrust.constants import ATOMIC_MASS_UNIT, HYDROGEN_EXCESS, NEUTRON_EXCESS


class Mass(NamedTuple):
    z: int
    a: int
    symbol: str
    excess: float  # MeV
    sigma: float
    estimated: bool

    @property
    def n(self):
        return self.a - self.z

    @property
    def binding(self):
        return self.z * HYDROGEN_EXCESS + self.n * NEUTRON_EXCESS - self.excess


MASSES = [
    Mass(26, 56, "Fe", -60.25, 0.0005, False),
    Mass(28, 78, "Ni", -34.5, 0.4, True),
    Mass(30, 80, "Zn", -51.75, 0.0025, False),
]
NEUTRON = Mass(0, 1, "n", 8.07, 0.0, False)


def as_dict(table):
    nuclides = zip(table.z.tolist(), table.a.tolist(), strict=True)
    return dict(zip(nuclides, table.excess.tolist(), strict=True))


def _file(*lines):
    return "".join(f"{line}\n" for line in lines)


def _kev(mev, estimated, width, decimals):
    if estimated:
        return f"{mev * 1000:{width - decimals - 1}.0f}#".ljust(width)
    return f"{mev * 1000:{width}.{decimals}f}"


def _ame(decimals):
    def row(m):
        excess = _kev(m.excess, m.estimated, decimals + 8, decimals)
        sigma = _kev(m.sigma, m.estimated, decimals + 6, decimals)
        return (
            f"0{m.n - m.z:3}{m.n:5}{m.z:5}{m.a:5} {m.symbol:3}{'-2n' * (m.a == 80):>4} "
            f"{excess}{sigma}{1000 * m.binding / m.a:11.3f}    0.100 B-      *    "
            f"{m.a - 1:3} 900000.000   1.000"
        )

    return _file(
        "1   a mass adjustment, in 3 parts",
        "1N-Z    N    Z   A  EL    O     MASS EXCESS",
        *map(row, [NEUTRON, *MASSES]),
    )


def _ame_rounded():
    def row(m, first):
        mark = "#" if m.estimated else ""
        return (
            f"{'0' if first else ' '}   {m.n:5}{m.z:5}{m.a if first else '':>5} {m.symbol:3}   x "
            f"{f'{m.excess * 1000:g}{mark}':>8}{f'{m.sigma * 1000:g}{mark}':>13}   8700.1     a   "
            f"{'        *  ' if first else ' B-   9900#'}      {m.a - 1:3} 900000       3"
        )

    return _file(
        "1       N    Z   A  El Orig       Mass Excess         Binding Energy/A",
        *(row(m, first=m.z != 28) for m in [NEUTRON, *MASSES]),
    )


def _nubase(decimals):
    def row(m, isomer=0):
        excess = _kev(m.excess + isomer, m.estimated, decimals + 7, decimals)
        sigma = _kev(m.sigma, m.estimated, decimals + 5, decimals)
        return f"{m.a:03} {m.z:03}{isomer}   {f'{m.a}{m.symbol}':7}{excess}{sigma}".ljust(88) + "0+"

    no_mass = "090 0300   90Zn".ljust(88) + "0+"
    return _file("# ground states", *map(row, MASSES), row(MASSES[-1], isomer=1), no_mass)


def _bruslib(*above):
    rule = " " + "-" * 70
    return _file(
        *above,
        "   Z   A  bet2  bet4  Rch    Edef     Sn       Sp     Qbet     Mcal   Mexp-Mcal",
        *[rule] * bool(above),
        *(
            f"{m.z:4}{m.a:4}  0.10-10.01 3.900  0.50   999.99     9.00     1.00"
            f"{m.excess:9.2f}   999.99"
            for m in [*MASSES, Mass(30, 90, "Zn", 999.99, 0, False)]
        ),
    )


def _frdm_row(m):
    measured = " " * 20 if m.estimated else f"{m.excess + 0.5:10.2f}     0.010"
    shape = "      0.02" * 10
    return f"{m.z:5}{m.n:5}{m.a:5}{shape}{m.binding:10.2f}{m.excess:10.2f}{measured} 1.10 -2.20"


def _ripl_row(m):
    measured = "0" + " " * 20 if m.estimated else f"2{m.excess + 0.5:10.3f}     0.010"
    return f"{m.z:4}{m.a:4} {m.symbol:2} {measured}{m.excess:10.3f}   0.100   0.000   3.900"


def _ripl_label(m):
    return f"{m.z:4}{m.a:4} {m.symbol:2} {1 if m.estimated else 2}"


def talys_row(m, shape=""):
    mass = m.a + m.excess / ATOMIC_MASS_UNIT
    return f"{m.z:4}{m.a:4}{mass:12.6f}{m.excess:12.6f}{shape:43}{m.symbol}{m.a:03}"


EVALUATIONS = {
    "ame2016": _ame(5),
    "ame2020": _ame(6),
    "ame-rounded": _ame_rounded(),
    "ripl-evaluation": _file(
        "#  Z   A s fl     Mexp      Err",
        *(f"{_ripl_label(m)}{m.excess:10.4f}{m.sigma:10.4f}" for m in MASSES),
    ),
    "nubase2016": _nubase(4),
    "nubase2020": _nubase(6),
    "livechart": _file(
        "z,n,symbol,binding,atomic_mass,massexcess,unc_me,me_systematics,ENSDFauthors",
        "0,4,n,,,,,,nobody",
        *(
            f"{m.z},{m.n},{m.symbol},8000.0,,{m.excess * 1000},{m.sigma * 1000},"
            f'{"NY"[m.estimated]},"One, Two"'
            for m in MASSES
        ),
        "30,60,Zn,,,,,,nobody",
    ),
}
MODELS = {
    "bruslib": _bruslib(),
    "bruslib-ruled": _bruslib("", " " + "-" * 70),
    "frdm2012": _file(*map(_frdm_row, MASSES)),
    "ripl": _file(
        "#  Z   A s fl     Mexp      Err       Mth    beta20  beta40  Rch",
        "   2   4 He 2     2.400     0.000",
        *map(_ripl_row, MASSES),
    ),
    "ripl-older": _file(
        "#  Z   A s fl     Mexp       Mth      Emic",
        "   2   4 He 2   2.42490",
        *(f"{_ripl_label(m)}{m.excess + 0.5:10.3f}{m.excess:10.3f}     1.250" for m in MASSES),
    ),
    "talys": _file(*(talys_row(m, " -0.1000  0.0200" + " " * 21 + "2.5-1") for m in MASSES)),
    "ws4": _file(
        "A table of 3 masses",
        "  -15.5  17.4   0.7",
        "     A,    Z,  Beta2,  Beta4,  Beta6,  Esh,  Edef,  Eexp,  Eth,  Mexp,  Mth",
        " " + "=" * 70,
        *(
            f"{m.a:7}{m.z:6}{'   0.0100' * 5}   0.0000{-m.binding:11.4f}   0.0000{m.excess:11.4f}"
            for m in MASSES
        ),
    ),
    "massexplorer": _file(
        "  Symbol  Z  N  A  Binding_Energy_(MeV)  S_p_(MeV)  S_{2p}_(MeV)  S_n_(MeV)",
        "    Zn  30  60  90  No_Data  No_Data  No_Data  No_Data",
        *(
            f"  {m.symbol}  {m.z}  {m.n}  {m.a}  {-m.binding:.7f}  No_Data  20.5  5.5"
            for m in MASSES
        ),
    ),
}


def _ensdf_level(energy, spin, uncertainty=""):
    return f" 56MN  L {energy:10}{uncertainty:2}{spin}".ljust(80)


def _ripl_level(number, energy, flag, spin, offset=""):
    return f"{number:3} {energy:10.6f}   1.0  1{'':11}  0 {flag} {offset:4} {spin:>18}  0"


# In each, the lowest level of 56Mn that counts as 1+ is at 0.75 MeV.
LEVELS = {
    "ensdf": _file(
        " 56MN    55MN(N,G)",
        _ensdf_level("50", "1+"),
        "",
        " 56MN    ADOPTED LEVELS, GAMMAS",
        " 56MN cL 60          1+",
        _ensdf_level("0.0", "3+"),
        _ensdf_level("0+X", "(1+)"),
        _ensdf_level("100", "(1,2,3+)"),
        _ensdf_level("200", "1+,2+"),
        _ensdf_level("300", "[1+]"),
        _ensdf_level("400", "1+", "LT"),
        _ensdf_level("500", "1"),
        _ensdf_level("7.5E2", "1(+)", "AP"),
        " 56MN  G 750",
        _ensdf_level("900", "1+"),
        "",
    ),
    "ripl-levels": _file(
        " 56Mn   56   25    5    1    5    1    7.000000    9.000000",
        _ripl_level(1, 0, "u", "3+*"),
        _ripl_level(2, 0.1, "c", "(0,1,2)"),
        " " * 42 + "1     0.1000  1.000E+00  1.000E+00  0.000E+00",
        _ripl_level(3, 0.2, "g", ""),
        _ripl_level(4, 0.3, "u", "1+", "+X"),
        _ripl_level(5, 0.75, "u", "(1+)"),
    ),
    "csv-levels": 'nuclide,E_keV,Jpi\n56Mn,0,3+\n56Mn,100,"(1,2)+"\n56Mn,900,1+\n56Mn,750,(1+)\n',
}
