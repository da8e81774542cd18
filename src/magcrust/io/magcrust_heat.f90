! Reads the heating that "magcrust decay --format source" writes.
! Standard Fortran 2008, under the MIT licence, as is the rest of magcrust.
!
!       use magcrust_heat
!       call heat_load("heat.dat")
!       e = heat_energy(t1, t2, m1, m2)
!       lost = heat_above(m) / heat_total()
!
! All numbers are double precision.
!   times     s, as measured far away
!   masses    g: the baryons that lie above a place, times the atomic mass unit
!   energies  erg, local (not redshifted); net heat can be negative
!
! The table holds cumulative energy and is bilinear between its nodes, so the
! zones and time steps of any grid add up to exactly the total. Beyond the
! table nothing is released. The functions keep no state: repeat a step, or
! call them from several threads, once heat_load has returned.
!
! On any fault the module names the cause on standard error and stops with
! status 1.
module magcrust_heat
  use, intrinsic :: iso_fortran_env, only: error_unit
  implicit none
  private
  public :: heat_load, heat_energy, heat_above, heat_total

  integer, parameter :: dp = kind(1.0d0)
  integer, parameter :: format_version = 1
  character(*), parameter :: title = "magcrust heat source, format"
  integer, parameter :: widest_number = 40  ! characters, with its spaces
  integer, parameter :: most_nodes = 1000000  ! on either axis
  real(dp), parameter :: sum_tolerance = 1.0e-12_dp

  real(dp), allocatable, save :: time(:), mass(:)
  real(dp), allocatable, save :: energy(:, :)  ! (mass, time)

  ! A place on an axis: "share" of the way from "node" to "next".
  type :: between
    integer :: node, next
    real(dp) :: share
  end type between

  type :: table_file
    character(:), allocatable :: path
    integer :: unit, line = 0
  end type table_file

contains

  ! The energy released from t1 to t2 in the matter that has m1 to m2 above
  ! it. The masses may come in either order. Arrays work too.
  impure elemental function heat_energy(t1, t2, m1, m2) result(released)
    real(dp), intent(in) :: t1, t2, m1, m2
    real(dp) :: released
    type(between) :: start, finish

    call require_table()
    if (.not. (t1 <= t2)) call halt("heat_energy needs t1 <= t2, and no NaN")
    if (.not. (m1 <= m2 .or. m2 <= m1)) call halt("a mass is NaN")
    start = locate(time, t1)
    finish = locate(time, t2)
    released = above(start, finish, locate(mass, max(m1, m2))) &
             - above(start, finish, locate(mass, min(m1, m2)))
  end function heat_energy

  ! The energy of the whole run in the matter that has less than m above it.
  ! With the mass above a grid's outermost zone, it is what that grid misses.
  impure elemental function heat_above(m) result(released)
    real(dp), intent(in) :: m
    real(dp) :: released

    call require_table()
    released = heat_energy(time(1), time(size(time)), -huge(m), m)
  end function heat_above

  ! The energy of the whole run.
  function heat_total() result(released)
    real(dp) :: released

    call require_table()
    released = energy(size(mass), size(time))
  end function heat_total

  ! Read a table, in place of any that was read before.
  subroutine heat_load(path)
    character(*), intent(in) :: path
    type(table_file) :: file
    real(dp), allocatable :: row(:)
    real(dp) :: counts(2), sums(3)
    character(200) :: line
    integer :: status, times, masses, i
    logical :: exists

    file%path = trim(path)
    inquire (file=file%path, exist=exists)
    if (.not. exists) call halt(file%path // ": there is no such file")
    open (newunit=file%unit, file=file%path, status="old", action="read", &
          iostat=status, iomsg=line)
    if (status /= 0) call halt(file%path // ": " // trim(line))
    call read_title(file)

    call read_numbers(file, "", counts)
    if (any(counts < 2 .or. counts > most_nodes .or. counts > aint(counts))) &
      call refuse(file, "it is damaged: these are no numbers of times and masses")
    times = nint(counts(1))
    masses = nint(counts(2))
    if (allocated(time)) deallocate (time, mass, energy)
    allocate (time(times), mass(masses), energy(masses, times), row(0:masses), &
              stat=status)
    if (status /= 0) call refuse(file, "it is damaged, or too large for memory")

    call read_numbers(file, "", mass)
    if (abs(mass(1)) > 0 .or. any(mass(2:) <= mass(:masses - 1))) &
      call refuse(file, "it is damaged: the masses don't rise from 0")
    do i = 1, times
      call read_numbers(file, "", row)
      time(i) = row(0)
      energy(:, i) = row(1:)
    end do
    call read_numbers(file, "end", sums)
    call next_line(file, line, status)
    if (status == 0) call refuse(file, "it is damaged: something follows the last line")
    close (file%unit)

    if (any(time(2:) <= time(:times - 1))) &
      call halt(file%path // ": it is damaged: the times don't rise")
    if (any(abs(energy(1, :)) > 0) .or. any(abs(energy(:, 1)) > 0)) &
      call halt(file%path // ": it is damaged: the energy doesn't start from 0")
    call check_sum(file, "times", sum(time), sum(abs(time)), sums(1))
    call check_sum(file, "masses", sum(mass), sum(mass), sums(2))
    call check_sum(file, "energies", sum(sum(energy, 1)), sum(abs(energy)), sums(3))
  end subroutine heat_load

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

  ! The energy released between two times above a depth.
  pure function above(start, finish, depth) result(released)
    type(between), intent(in) :: start, finish, depth
    real(dp) :: released, upper, lower

    upper = during(start, finish, depth%node)
    lower = during(start, finish, depth%next)
    released = upper + depth%share * (lower - upper)
  end function above

  ! The same above mass(j). Differences come first, so that a step or a zone
  ! without heat gets exactly 0.
  pure function during(start, finish, j) result(released)
    type(between), intent(in) :: start, finish
    integer, intent(in) :: j
    real(dp) :: released, first, last, before, beyond

    first = energy(j, start%node)
    last = energy(j, finish%node)
    before = start%share * (energy(j, start%next) - first)
    beyond = finish%share * (energy(j, finish%next) - last)
    released = (last - first) + (beyond - before)
  end function during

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
    if (version /= format_version) &
      call refuse(file, "it has format " // text(version) // ", but this module reads format " &
                  // text(format_version) // ": use the module that was written with it")
  end subroutine read_title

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

  subroutine require_table()
    if (.not. allocated(time)) call halt("call heat_load first")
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
