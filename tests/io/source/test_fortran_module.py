"""The Fortran module, compiled with checks on and called from fixed-form code, C and C++."""

import re
import shutil
import subprocess

import numpy as np
import pytest
from numpy.testing import assert_allclose
from source_samples import (
    DAMAGED,
    by_overlap,
    cells_at,
    queries,
    small_source,
    uneven,
    warm_queries,
)
from support import DATA, ROOT

import magcrust

if not shutil.which("gfortran"):
    pytest.skip("gfortran is missing, so the Fortran module is not tested", allow_module_level=True)

FORMAT_2 = DATA / "stored_v2" / "heat.dat"
CHECKS = ["-fcheck=all", "-ffpe-trap=zero,invalid", "-finit-real=snan", "-O1"]
STRICT = ["-std=f2008", "-pedantic", "-Wall", "-Wextra", "-Werror", "-fimplicit-none"]

# It loads each file on its command line, then answers one "t1 t2 m1 m2" after another.
CALLER = """\
      program caller
      use magcrust_heat
      implicit real*8 (a-h,o-z)
      character*500 path
      do 5 i=1,command_argument_count()
         call get_command_argument(i,path)
         call heat_load(path)
    5 continue
   10 read(*,*,end=20) t1,t2,x1,x2
      write(*,'(1p3e26.16e3)') heat_energy(t1,t2,x1,x2),
     &   heat_above(x2),heat_total()
      goto 10
   20 end
"""

# The same with a temperature, in real64, and with every real that has no kind promoted.
WARM_CALLER = """\
program warm
  use, intrinsic :: iso_fortran_env, only: real64
  use magcrust_heat
  real(real64) :: x(5)
  character(500) :: path
  integer :: i, status
  do i = 1, command_argument_count()
    call get_command_argument(i, path)
    call heat_load(path)
  end do
  do
    read (*, *, iostat=status) x
    if (status /= 0) exit
    write (*, "(3es26.16e3)") heat_energy(x(1), x(2), x(3), x(4), temperature=x(5)), &
      heat_above(x(4), x(5)), heat_total(x(5))
  end do
end program
"""

# It is both C and C++.
C_CALLER = r"""#include <stdio.h>
#include "magcrust_heat.h"
int main(int count, char **paths) {
    double t1, t2, m1, m2, kelvin;
    for (int i = 1; i < count; i++) magcrust_heat_load(paths[i]);
    while (scanf("%lf %lf %lf %lf %lf", &t1, &t2, &m1, &m2, &kelvin) == 5)
        printf("%.17g %.17g %.17g\n", magcrust_heat_energy(t1, t2, m1, m2, kelvin),
               magcrust_heat_above(m2, kelvin), magcrust_heat_total(kelvin));
    return 0;
}
"""

# Stand-ins for the few things of NSCool's that the manual's routine uses, and a run on them.
NSCOOL = {
    "size.inc.f": "      parameter (isize=100)\n",
    "profile_star.inc.f": (
        "      common/a/rad(0:isize),pres(0:isize),debar(0:isize)\n      common/b/imax\n"
    ),
    "profile_comp.inc.f": "      common/c/bar(0:isize)\n",
    "run.f": """\
      implicit real*8 (a-h,k-z)
      include 'size.inc.f'
      include 'profile_star.inc.f'
      include 'profile_comp.inc.f'
      common/gravity/gs14,compactness
      read(*,*) imax,rad(imax),pres(imax),gs14,time,dtime,ephi
      read(*,*) (debar(i),i=1,imax),(bar(i),i=1,imax)
      do i=1,imax,2
         heat=0.d0
         call capture_heating(i,time,dtime,i*0.6d8,ephi,heat)
         write(*,*) 'zone',heat
      end do
      end
""",
}


def gfortran(folder, *arguments):
    done = subprocess.run(
        ["gfortran", *CHECKS, *arguments], cwd=folder, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A folder with the small source, the compiled module and the caller."""
    folder = tmp_path_factory.mktemp("fortran")
    _, module = small_source().write(folder)
    (folder / "caller.f").write_text(CALLER)
    gfortran(folder, *STRICT, "-c", module.name)
    gfortran(folder, "-std=legacy", "caller.f", "magcrust_heat.o", "-o", "caller")
    return folder


@pytest.fixture(scope="module", params=["gfortran", "gcc", "g++"])
def warm(request, built):
    """The name of a program in one language that passes a temperature."""
    compiler, name = request.param, f"warm-{request.param}"
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is missing")
    if compiler == "gfortran":
        (built / "warm.f90").write_text(WARM_CALLER)
        gfortran(built, "-fdefault-real-8", "magcrust_heat.f90", "warm.f90", "-o", name)
    else:
        (built / "warm.c").write_text(C_CALLER)
        flags = ["-pedantic", "-Wall", "-Wextra", "-Werror", "-o", name]
        command = [compiler, *flags, "warm.c", "magcrust_heat.o", "-lgfortran", "-lm"]
        subprocess.run(command, cwd=built, check=True)
    return name


def call(built, tables, asked, program="caller"):
    lines = "".join(" ".join(map(repr, row)) + "\n" for row in np.asarray(asked, float).tolist())
    return subprocess.run(
        [built / program, *tables], input=lines, capture_output=True, text=True, check=False
    )


def answers(built, tables, asked, program="caller"):
    """The columns heat_energy(t1, t2, m1, m2), heat_above(m2) and heat_total()."""
    done = call(built, tables, asked, program)
    assert done.returncode == 0, done.stderr
    return np.array(done.stdout.split(), float).reshape(len(asked), 3).T


def assert_stops(done, message):
    assert (done.returncode, done.stdout) == (1, "")
    assert re.match(f"magcrust_heat: .*{message}", done.stderr), done.stderr


def test_a_zone_gets_its_share_of_each_cell_in_format_1(built):
    asked = queries()
    energy, above, total = answers(built, [DATA / "stored_v1" / "heat.dat"], asked)
    assert_allclose(energy, [by_overlap(*query) for query in asked], rtol=1e-12, atol=1e28)
    assert_allclose(above, [by_overlap(-1e99, 1e99, -1e99, m) for m in asked[:, 3]], atol=1e28)
    assert_allclose(total, 37e42)
    assert answers(built, [built / "heat.dat"], [[-1.234e9, 0.77e9, 1.3e27, 3.1e27]])[0] == 0


def test_a_zone_gets_the_heat_of_its_own_temperature_in_format_2(built, warm):
    asked, expected = warm_queries()
    energy, above, total = answers(built, [built / "heat.dat", FORMAT_2], asked, warm)
    assert_allclose(energy, expected, rtol=1e-12, atol=1e30)
    assert energy[asked[:, 4] < 1e8].min() == 0
    expected = [by_overlap(-1e99, 1e99, -1e99, m, cells_at(kelvin)) for *_, m, kelvin in asked]
    assert_allclose(above, expected, rtol=1e-12, atol=1e30)
    assert_allclose(total, [cells_at(kelvin).sum() for kelvin in asked[:, 4]], rtol=1e-12)
    assert_stops(call(built, [FORMAT_2], [[0, 1, 0, 1, -1]], warm), "temperature is negative")


def test_only_format_2_needs_the_temperature(built, warm):
    asked, tables = warm_queries()[0], [FORMAT_2, built / "heat.dat"]
    assert_allclose(answers(built, tables, asked, warm), answers(built, tables, asked[:, :4]), 0)
    assert_stops(call(built, [FORMAT_2], asked[:1, :4]), "responds to the temperature")


@pytest.mark.filterwarnings("ignore::magcrust.MagcrustWarning")
@pytest.mark.parametrize(
    ("b_star", "share", "temperature", "column"),
    [(2000, None, None, "energy"), (20, 0.5, None, "energy"), (20, 0.5, 6e8, "net_energy")],
)
def test_uneven_grids_sum_to_the_energy_of_decay(
    built, tmp_path, b_star, share, temperature, column
):
    crust, law = magcrust.outer_crust(b_star, buried_share=share), magcrust.ExponentialDecay(1e4)
    heating = magcrust.decay(crust, law, steps=100, temperature=temperature)
    table, _ = heating.source.write(tmp_path)
    assert ("erg of net heat" in table.read_text()) == bool(temperature)
    history, rng = heating.history, np.random.default_rng(2)
    halfway = np.searchsorted(history["energy"], history["energy"][-1] / 2)
    for row, deepest in ((-1, 2.8e33), (halfway, 1e30)):
        times = uneven(rng, history["time_inf"][row].to_value("s"), 20)
        masses = uneven(rng, deepest, 30)
        cells = np.broadcast_arrays(times[:-1, None], times[1:, None], masses[:-1], masses[1:])
        asked = np.reshape(cells, (4, -1)).T
        # The second table must replace the first.
        energy, _, _ = answers(built, [built / "heat.dat", table], asked)
        assert energy.sum() == pytest.approx(history[column][row].to_value("erg"), rel=1e-6)
        twin = magcrust.HeatSource.read(table).energy_between(*asked.T)
        assert_allclose(energy, twin, rtol=0, atol=1e-14 * abs(energy).sum())


def test_a_file_that_went_through_windows_reads_the_same(built, tmp_path):
    text = (built / "heat.dat").read_text().replace(" 3e+42", "\t3E+42").replace("\n", "\r\n")
    (tmp_path / "heat.dat").write_bytes(text.rstrip().encode("utf-8-sig"))
    energy, _, _ = answers(built, [tmp_path / "heat.dat"], [[0, 2e9, 0, 2e27]])
    assert energy == pytest.approx([7e42])


@pytest.mark.parametrize(("make", "change", "message"), DAMAGED)
def test_a_damaged_file_stops_the_program(built, tmp_path, make, change, message):
    table, _ = make().write(tmp_path)
    table.write_text(change(table.read_text()))
    assert_stops(call(built, [table], [[0, 1, 0, 1]]), f"heat.dat.*{message}")


def test_a_missing_file_or_a_wrong_call_stops_the_program(built, tmp_path):
    table, query = built / "heat.dat", [[0, 1, 0, 1]]
    assert_stops(call(built, [tmp_path / "heat.dat"], query), "heat.dat: there is no such file")
    assert_stops(call(built, [tmp_path], query), tmp_path.name)
    assert_stops(call(built, [], query), "call heat_load first")
    assert_stops(call(built, [table], [[1, 0, 0, 1]]), "t1 <= t2")


def test_the_manuals_routine_for_nscool_puts_the_heat_in_its_zones(built, tmp_path):
    manual = (ROOT / "docs" / "cooling.md").read_text(encoding="utf-8")
    routine = re.search(
        r"```fortranfixed\n( +subroutine capture_heating.*?)```", manual, re.DOTALL
    )[1]
    for name, text in {**NSCOOL, "captures.f": routine}.items():
        (built / name).write_text(text)
    gfortran(built, "-std=legacy", "run.f", "captures.f", "magcrust_heat.o", "-o", "nscool")

    # Seven half-shells from the centre out, under an envelope of 4πR²P/g = 1e26 g.
    grams = np.array([900, 100, 20, 10, 4, 2, 1]) * 1e26
    n_b, lapse, dtime = np.geomspace(0.1, 1e-5, 7), 0.8, 5e9
    numbers = [7, 1e6, 1e28 / (4 * np.pi), 1.0, 0.0, dtime, lapse]
    lines = [numbers, [*(grams / 1.66053907e15), *n_b]]
    text = "".join(" ".join(map(str, line)) + "\n" for line in lines)
    shutil.copy(FORMAT_2, tmp_path)
    done = subprocess.run(
        [built / "nscool"], cwd=tmp_path, input=text, capture_output=True, text=True, check=True
    )
    rate = np.array(re.findall(r"zone +(\S+)", done.stdout), float)
    volume = (grams[0:6:2] + grams[1:6:2]) / (1.66053907e15 * n_b[0:6:2])
    faces = {6e7: (38e26, 1038e26), 1.8e8: (8e26, 38e26), 3e8: (0, 8e26)}
    expected = [by_overlap(0, dtime, *zone, cells_at(kelvin)) for kelvin, zone in faces.items()]
    assert_allclose(rate[:3] * volume * lapse * dtime, expected, rtol=1e-7)
    assert rate[3] == 0


def test_a_caller_whose_doubles_are_promoted_gets_the_same(built):
    folder = built / "promoted"
    table, module = small_source().write(folder)
    (folder / "caller.f").write_text(CALLER.replace("real*8", "double precision"))
    gfortran(folder, "-fdefault-real-8", module.name, "caller.f", "-o", "caller")
    source = small_source()
    asked = [[source.time[0], source.time[-1] * 0.7, source.mass[-1] / 9, source.mass[-1] / 2]]
    usual, promoted = (call(place, [table], asked, "caller").stdout for place in (built, folder))
    assert usual == promoted
    assert float(promoted.split()[0]) == pytest.approx(source.energy_between(*asked[0]))
