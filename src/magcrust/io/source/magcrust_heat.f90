! Reads the heating that "magcrust decay --format source" writes.
! Standard Fortran 2008, under the MIT licence, as is the rest of magcrust.
! C and C++ call it through magcrust_heat.h.
!
!       use magcrust_heat
!       call heat_load("heat.dat")
!       e = heat_energy(t1, t2, m1, m2, temperature)
!       lost = heat_above(m, temperature) / heat_total(temperature)
!
! All numbers are real64.
!   times         s, as measured far away
!   masses        g: the baryons that lie above a place, times the atomic mass unit
!   temperatures  K, the zone's own (not redshifted). A table at one temperature
!                 (format 1) doesn't depend on them, so there they are optional
!   energies      erg, local (not redshifted); net heat can be negative
!
! The table holds cumulative energy and is bilinear between its nodes, so the
! zones and time steps of any grid add up to exactly the total. Beyond the
! table nothing is released. The functions keep no state: repeat a step, or
! call them from several threads, once heat_load has returned.
!
! Format 2 has such a table for each of several temperatures. Between two of
! them the energy is linear in T**p, with an exponent p for each interval. A
! zone colder than the range gets the coldest table's heat and none of its
! cooling. A hotter one gets the hottest table.
!
! On any fault the module names the cause on standard error and stops with
! status 1.
module magcrust_heat
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_null_char
  use, intrinsic :: iso_fortran_env, only: error_unit, dp => real64, real32, real128
  implicit none
  private
  public :: heat_load, heat_energy, heat_above, heat_total

  ! Under -fdefault-real-8 a caller's "double precision" is quadruple. Calls without
  ! a temperature take that too. Where there is no such kind, any other will do.
  integer, parameter :: wide = merge(real128, real32, real128 > 0)
  interface heat_energy
    module procedure heat_energy, wide_energy
  end interface heat_energy
  interface heat_above
    module procedure heat_above, wide_above
  end interface heat_above

  character(*), parameter :: title = "magcrust heat source, format"
  integer, parameter :: widest_number = 40  ! characters, with its spaces
  integer, parameter :: widest_line = 10000000  ! numbers
  integer, parameter :: most_nodes = 1000000  ! on any axis
  real(dp), parameter :: sum_tolerance = 1.0e-12_dp
  ! How much T**p may grow from one temperature to the next.
  real(dp), parameter :: fewest_e_folds = 1.0e-6_dp, most_e_folds = 700.0_dp

  logical, save :: responds  ! to the temperature
  real(dp), allocatable, save :: time(:), mass(:), kelvin(:)
  real(dp), allocatable, save :: power(:), growth(:)  ! by interval: p, and the ratio of T**p less 1
  ! (table, mass, time). In format 2, table 0 is for zones colder than the range.
  real(dp), allocatable, save :: energy(:, :, :)

  ! A place on an axis: "share" of the way from "node" to "next".
  type :: between
    integer :: node, next
    real(dp) :: share
  end type between

  type :: zone_step
    type(between) :: start, finish, top, bottom
  end type zone_step

  type :: table_file
    character(:), allocatable :: path
    integer :: unit, line = 0
  end type table_file

contains

  ! The energy released from t1 to t2 in the matter that has m1 to m2 above
  ! it. The masses may come in either order. Arrays work too.
  impure elemental function heat_energy(t1, t2, m1, m2, temperature) result(released)
    real(dp), intent(in) :: t1, t2, m1, m2
    real(dp), intent(in), optional :: temperature
    real(dp) :: released
    type(zone_step) :: zone

    call require_table(temperature)
    if (.not. (t1 <= t2)) call halt("heat_energy needs t1 <= t2, and no NaN")
    if (.not. (m1 <= m2 .or. m2 <= m1)) call halt("a mass is NaN")
    zone = zone_step(locate(time, t1), locate(time, t2), &
                     locate(mass, min(m1, m2)), locate(mass, max(m1, m2)))
    if (responds) then
      released = responding(zone, temperature)
    else
      released = in_table(zone, 1)
    end if
  end function heat_energy

  ! The energy of the whole run in the matter that has less than m above it.
  ! With the mass above a grid's outermost zone, it is what that grid misses.
  impure elemental function heat_above(m, temperature) result(released)
    real(dp), intent(in) :: m
    real(dp), intent(in), optional :: temperature
    real(dp) :: released

    call require_table(temperature)
    released = heat_energy(time(1), time(size(time)), -huge(m), m, temperature)
  end function heat_above

  ! The energy of the whole run.
  impure elemental function heat_total(temperature) result(released)
    real(dp), intent(in), optional :: temperature
    real(dp) :: released

    released = heat_above(huge(released), temperature)
  end function heat_total

  ! Read a table, in place of any that was read before.
  subroutine heat_load(path)
    character(*), intent(in) :: path
    type(table_file) :: file
    real(dp), allocatable :: sums(:)
    character(200) :: line
    integer :: status
    logical :: exists

    file%path = trim(path)
    inquire (file=file%path, exist=exists)
    if (.not. exists) call halt(file%path // ": there is no such file")
    open (newunit=file%unit, file=file%path, status="old", action="read", &
          iostat=status, iomsg=line)
    if (status /= 0) call halt(file%path // ": " // trim(line))
    call read_title(file)
    call read_counts(file)
    if (responds) call read_temperatures(file)
    call read_rows(file)
    allocate (sums(merge(4 + size(kelvin), 3, responds)))
    call read_numbers(file, "end", sums)
    call next_line(file, line, status)
    if (status == 0) call refuse(file, "it is damaged: something follows the last line")
    close (file%unit)
    call check_table(file, sums)
    if (responds) call keep_gains()
  end subroutine heat_load

  ! For promoted doubles -----------------------------------------------------

  impure elemental real(wide) function wide_energy(t1, t2, m1, m2)
    real(wide), intent(in) :: t1, t2, m1, m2

    wide_energy = real(heat_energy(real(t1, dp), real(t2, dp), real(m1, dp), real(m2, dp)), wide)
  end function wide_energy

  impure elemental real(wide) function wide_above(m)
    real(wide), intent(in) :: m

    wide_above = real(heat_above(real(m, dp)), wide)
  end function wide_above

  ! For C and C++ ------------------------------------------------------------

  subroutine c_load(path) bind(c, name="magcrust_heat_load")
    character(kind=c_char), intent(in) :: path(*)
    character(:), allocatable :: name

    name = ""
    do while (path(len(name) + 1) /= c_null_char)
      name = name // path(len(name) + 1)
    end do
    call heat_load(name)
  end subroutine c_load

  real(c_double) function c_energy(t1, t2, m1, m2, temperature) &
    bind(c, name="magcrust_heat_energy")
    real(c_double), value :: t1, t2, m1, m2, temperature

    c_energy = heat_energy(t1, t2, m1, m2, temperature)
  end function c_energy

  real(c_double) function c_above(m, temperature) bind(c, name="magcrust_heat_above")
    real(c_double), value :: m, temperature

    c_above = heat_above(m, temperature)
  end function c_above

  real(c_double) function c_total(temperature) bind(c, name="magcrust_heat_total")
    real(c_double), value :: temperature

    c_total = heat_total(temperature)
  end function c_total

  ! Interpolation ------------------------------------------------------------

  pure function locate(axis, x) result(place)
    real(dp), intent(in) :: axis(:), x
    type(between) :: place
    integer :: middle

    if (x <= axis(1)) then
      place = between(1, 1, 0.0_dp)
    else if (x >= axis(size(axis))) then
      place = between(size(axis), size(axis), 0.0_dp)
    else
      place = between(1, size(axis), 0.0_dp)
      do while (place%next - place%node > 1)
        middle = (place%node + place%next) / 2
        if (axis(middle) <= x) then
          place%node = middle
        else
          place%next = middle
        end if
      end do
      place%share = (x - axis(place%node)) / (axis(place%next) - axis(place%node))
    end if
  end function locate

  pure function responding(zone, temperature) result(released)
    type(zone_step), intent(in) :: zone
    real(dp), intent(in) :: temperature
    real(dp) :: released, weight
    type(between) :: place

    if (temperature < kelvin(1)) then
      released = max(in_table(zone, 0), 0.0_dp)  ! against rounding
      return
    end if
    place = locate(kelvin, temperature)
    released = in_table(zone, place%node)
    if (place%next == place%node) return
    weight = ((temperature / kelvin(place%node))**power(place%node) - 1) / growth(place%node)
    released = released + weight * (in_table(zone, place%next) - released)
  end function responding

  ! What table k releases in a zone during a step.
  pure function in_table(zone, k) result(released)
    type(zone_step), intent(in) :: zone
    integer, intent(in) :: k
    real(dp) :: released

    released = above(zone, k, zone%bottom) - above(zone, k, zone%top)
  end function in_table

  ! The same for all the matter above a depth.
  pure function above(zone, k, depth) result(released)
    type(zone_step), intent(in) :: zone
    integer, intent(in) :: k
    type(between), intent(in) :: depth
    real(dp) :: released, upper, lower

    upper = during(zone%start, zone%finish, k, depth%node)
    lower = during(zone%start, zone%finish, k, depth%next)
    released = upper + depth%share * (lower - upper)
  end function above

  ! The same above mass(j). Differences come first, so that a step or a zone
  ! without heat gets exactly 0.
  pure function during(start, finish, k, j) result(released)
    type(between), intent(in) :: start, finish
    integer, intent(in) :: k, j
    real(dp) :: released, first, last, before, beyond

    first = energy(k, j, start%node)
    last = energy(k, j, finish%node)
    before = start%share * (energy(k, j, start%next) - first)
    beyond = finish%share * (energy(k, j, finish%next) - last)
    released = (last - first) + (beyond - before)
  end function during

  ! Make table 0: the coldest table, less each of its cells that cools.
  subroutine keep_gains()
    real(dp) :: cell, so_far
    integer :: i, j

    energy(0, :, :) = 0
    do i = 2, size(time)
      so_far = 0
      do j = 2, size(mass)
        cell = (energy(1, j, i) - energy(1, j, i - 1)) &
             - (energy(1, j - 1, i) - energy(1, j - 1, i - 1))
        so_far = so_far + max(cell, 0.0_dp)
        energy(0, j, i) = energy(0, j, i - 1) + so_far
      end do
    end do
  end subroutine keep_gains

  ! Reading ------------------------------------------------------------------

  subroutine read_title(file)
    type(table_file), intent(inout) :: file
    character(200) :: line
    integer :: status, at, version

    call next_line(file, line, status)
    if (status /= 0) call halt(file%path // ": it is empty, or can't be read as text")
    at = index(line, title)  ! a byte-order mark may come first
    version = -1
    if (at > 0) read (line(at + len(title):), *, iostat=status) version
    if (status /= 0 .or. version < 0) &
      call refuse(file, 'it is no heat source: one starts with "' // title // '"')
    if (version /= 1 .and. version /= 2) &
      call refuse(file, "it has format " // text(version) // ", but this module reads formats " &
                  // "1 and 2: use the module that was written with it")
    responds = version == 2
  end subroutine read_title

  ! Read the lengths of the axes, and make room for the table.
  subroutine read_counts(file)
    type(table_file), intent(inout) :: file
    real(dp) :: counts(3)
    integer :: status, axes, times, masses, tables

    axes = merge(3, 2, responds)
    counts = 1
    call read_numbers(file, "", counts(:axes))
    if (any(counts(:axes) < 2) .or. any(counts > most_nodes .or. counts > aint(counts))) &
      call refuse(file, "it is damaged: these are no numbers of times and masses")
    times = nint(counts(1))
    masses = nint(counts(2))
    tables = nint(counts(3))
    if (allocated(time)) deallocate (time, mass, kelvin, power, growth, energy)
    status = 1
    if (masses <= widest_line / tables) &
      allocate (time(times), mass(masses), kelvin(tables), power(tables - 1), growth(tables - 1), &
                energy(merge(0, 1, responds):tables, masses, times), stat=status)
    if (status /= 0) call refuse(file, "it is damaged, or too large for memory")
  end subroutine read_counts

  subroutine read_temperatures(file)
    type(table_file), intent(inout) :: file
    real(dp) :: ratio(size(power))

    call read_numbers(file, "", kelvin)
    if (kelvin(1) <= 0 .or. any(kelvin(2:) <= kelvin(:size(power)))) &
      call refuse(file, "it is damaged: the temperatures don't rise from above 0")
    call read_numbers(file, "", power)
    ratio = kelvin(2:) / kelvin(:size(power))
    if (any(power * log(ratio) < fewest_e_folds .or. power * log(ratio) > most_e_folds)) &
      call refuse(file, "it is damaged: the exponents must be positive, and not huge")
    growth = ratio**power - 1
  end subroutine read_temperatures

  ! Read the masses, and the line of each time.
  subroutine read_rows(file)
    type(table_file), intent(inout) :: file
    real(dp), allocatable :: row(:)
    integer :: i

    call read_numbers(file, "", mass)
    if (abs(mass(1)) > 0 .or. any(mass(2:) <= mass(:size(mass) - 1))) &
      call refuse(file, "it is damaged: the masses don't rise from 0")
    allocate (row(0:size(kelvin) * size(mass)))
    do i = 1, size(time)
      call read_numbers(file, "", row)
      time(i) = row(0)
      energy(1:, :, i) = transpose(reshape(row(1:), [size(mass), size(kelvin)]))
    end do
  end subroutine read_rows

  ! Check what has been read, and that it has the last line's sums.
  subroutine check_table(file, sums)
    type(table_file), intent(in) :: file
    real(dp), intent(in) :: sums(:)
    integer :: k

    if (any(time(2:) <= time(:size(time) - 1))) &
      call halt(file%path // ": it is damaged: the times don't rise")
    if (any(abs(energy(1:, 1, :)) > 0) .or. any(abs(energy(1:, :, 1)) > 0)) &
      call halt(file%path // ": it is damaged: the energy doesn't start from 0")
    call check_sum(file, "times", sum(time), sum(abs(time)), sums(1))
    call check_sum(file, "masses", sum(mass), sum(mass), sums(2))
    do k = 1, size(kelvin)
      call check_sum(file, "energies", sum(sum(energy(k, :, :), 1)), sum(abs(energy(k, :, :))), &
                     sums(2 + k))
    end do
    if (.not. responds) return
    call check_sum(file, "temperatures", sum(kelvin), sum(kelvin), sums(size(sums) - 1))
    call check_sum(file, "exponents", sum(power), sum(power), sums(size(sums)))
  end subroutine check_table

  ! Fill "values" from the next line, which must hold the label, them and no more.
  subroutine read_numbers(file, label, values)
    type(table_file), intent(inout) :: file
    character(*), intent(in) :: label
    real(dp), intent(out) :: values(:)
    character(:), allocatable :: line
    integer :: status, first, last
    logical :: valid

    allocate (character(widest_number * (size(values) + 2)) :: line)
    call next_line(file, line, status)
    if (status /= 0) call refuse(file, "it is cut short: it ends after this line")
    first = len(label) + 1
    last = len_trim(line)
    ! List-directed input would also take NaN, "/", ",," and "2*1.0".
    valid = line(:first - 1) == label .and. words(line(first:last)) == size(values) &
            .and. verify(line(first:last), " 0123456789.+-eE") == 0
    if (valid) then
      read (line(first:last), *, iostat=status) values
      valid = status == 0
    end if
    if (valid) valid = all(abs(values) <= huge(values))
    if (.not. valid) &
      call refuse(file, "it is damaged: expected " // text(size(values)) // " numbers")
  end subroutine read_numbers

  ! The next line that is neither blank nor a comment, from its first word on.
  subroutine next_line(file, line, status)
    type(table_file), intent(inout) :: file
    character(*), intent(out) :: line
    integer, intent(out) :: status
    integer, parameter :: tab = 9, carriage_return = 13
    integer :: i

    do
      read (file%unit, "(a)", iostat=status) line
      if (status /= 0) return
      file%line = file%line + 1
      do i = 1, len_trim(line)
        if (line(i:i) == achar(tab) .or. line(i:i) == achar(carriage_return)) line(i:i) = " "
      end do
      line = adjustl(line)
      if (line /= "" .and. line(1:1) /= "#") return
    end do
  end subroutine next_line

  pure integer function words(line)
    character(*), intent(in) :: line
    character :: previous
    integer :: i

    words = 0
    previous = " "
    do i = 1, len(line)
      if (previous == " " .and. line(i:i) /= " ") words = words + 1
      previous = line(i:i)
    end do
  end function words

  subroutine check_sum(file, what, found, magnitudes, written)
    type(table_file), intent(in) :: file
    character(*), intent(in) :: what
    real(dp), intent(in) :: found, magnitudes, written

    if (magnitudes <= huge(found)) then
      if (abs(found - written) <= sum_tolerance * magnitudes) return
    end if
    call halt(file%path // ": it is damaged: the " // what &
              // " don't add up to the last line's sum")
  end subroutine check_sum

  ! Stopping -----------------------------------------------------------------

  ! Stop unless there is a table, and a temperature if it needs one.
  subroutine require_table(temperature)
    real(dp), intent(in), optional :: temperature

    if (.not. allocated(time)) call halt("call heat_load first")
    if (.not. responds) return
    if (.not. present(temperature)) &
      call halt("this table responds to the temperature: give the zone's, as the last argument")
    if (.not. (temperature >= 0)) call halt("a temperature is negative or NaN")
  end subroutine require_table

  subroutine refuse(file, cause)
    type(table_file), intent(in) :: file
    character(*), intent(in) :: cause

    call halt(file%path // ", line " // text(file%line) // ": " // cause)
  end subroutine refuse

  subroutine halt(message)
    character(*), intent(in) :: message

    write (error_unit, "(2a)") "magcrust_heat: ", message
    flush (error_unit)
    stop 1
  end subroutine halt

  pure function text(number)
    integer, intent(in) :: number
    character(:), allocatable :: text
    character(12) :: digits

    write (digits, "(i0)") number
    text = trim(digits)
  end function text

end module magcrust_heat
