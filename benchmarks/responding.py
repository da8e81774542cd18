"""The benchmark's rows for a heat source that responds to the temperature."""

import shutil
import tempfile
from pathlib import Path

from measure import best, crust_time, on_threads, peak_memory, process, report

import magcrust

CRUST = {"field": 1e15, "buried_field": 1e16}
RANGE = {"temperature_min": 1e7, "temperature_max": 3e9}

# It prints the least seconds that a call takes, over zones and steps like a cooling code's.
TIMER = """\
program timer
  use, intrinsic :: iso_fortran_env, only: real64
  use magcrust_heat
  integer, parameter :: zones = 200, steps = 2000
  real(real64) :: mass(0:zones), time(0:steps), kelvin(zones), total, start, finish, least
  character(500) :: path
  integer :: i, j, turn
  call get_command_argument(1, path)
  call heat_load(path)
  mass = [(1d29 * 10**(-6d0 * i / zones), i = 0, zones)]
  time = [(2d12 * 10**(-4d0 * (steps - j) / steps), j = 0, steps)]
  kelvin = [(1d8 * 10**(1d0 * i / zones), i = 1, zones)]
  least = huge(least)
  total = 0
  do turn = 1, 7
    call cpu_time(start)
    do j = 1, steps
      do i = 1, zones
        total = total + heat_energy(time(j - 1), time(j), mass(i - 1), mass(i)ARGUMENT)
      end do
    end do
    call cpu_time(finish)
    least = min(least, finish - start)
  end do
  print *, least / (zones * steps), total
end program
"""


def _call_time(source: magcrust.HeatSource, folder: Path, argument: str) -> float:
    table, module = source.write(folder)
    (folder / "timer.f90").write_text(TIMER.replace("ARGUMENT", argument))
    process("gfortran", "-O2", module.name, "timer.f90", "-o", "timer", cwd=folder)
    return float(process(str(folder / "timer"), str(table)).split()[0])


def source() -> None:
    crust, law, made = magcrust.outer_crust(**CRUST), magcrust.ExponentialDecay(1e4), []
    fixed = magcrust.decay(crust, law, temperature=3e8, steps=200).source

    def make() -> None:
        made.append(magcrust.decay(crust, law, **RANGE).source)

    one, two = best(on_threads(1, make), on_threads(2, make), repeats=1)
    nodes = f"{one:.0f} s for {len(made[0].temperature)} temperatures"
    report("source from 1e7 to 3e9 K / crust", one / crust_time(), "<= 100000", nodes)
    report("that source, one core / two", one / two, "", f"{two:.0f} s on two")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        memory = peak_memory(
            f"magcrust.decay(magcrust.outer_crust(**{CRUST}), magcrust.{law}, **{RANGE})"
            f".source.write({name!r})"
        )
        report("that source, peak MB of the process", memory, "<= 500", "")
        report(
            "that source, MB of heat.dat", (folder / "heat.dat").stat().st_size / 1e6, "<= 20", ""
        )
        if shutil.which("gfortran"):
            warm, cold = _call_time(made[0], folder, ", kelvin(i)"), _call_time(fixed, folder, "")
            detail = f"{1e9 * warm:.0f} ns"
            report("Fortran call with a temperature / without", warm / cold, "<= 3", detail)
