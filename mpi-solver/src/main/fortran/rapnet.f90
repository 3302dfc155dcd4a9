! RAPNet's Fortran interface. See docs/coupling.md, and rapnet.h for what each routine does.
!
! Indices count from 1. Each routine's last argument receives a status. Several vectors are the
! columns of an array, whose first extent is exactly this rank's number of rows.
module rapnet
  use, intrinsic :: iso_c_binding
  implicit none
  private

  public :: rapnet_create, rapnet_destroy, rapnet_set_index_base, rapnet_set_rows, &
            rapnet_set_triplets, rapnet_set_null_space, rapnet_set_near_null_space, rapnet_set_up, &
            rapnet_update, rapnet_set_tolerances, rapnet_solve, rapnet_precondition, rapnet_view, &
            rapnet_last_error, rapnet_reason_name

  integer(c_int), parameter, public :: RAPNET_SUCCESS = 0, RAPNET_NOT_CONVERGED = 1, &
    RAPNET_ERROR_INPUT = 2, RAPNET_ERROR_PLATFORM = 3, RAPNET_ERROR_MEMORY = 4, &
    RAPNET_ERROR_INTERNAL = 5
  integer(c_int), parameter, public :: RAPNET_KEEP = 0, RAPNET_REFRESH = 1, RAPNET_REBUILD = 2
  integer(c_int), parameter, public :: RAPNET_FOR_SOLVE = 0, RAPNET_FOR_PRECONDITION = 1
  integer(c_int), parameter, public :: RAPNET_CONVERGED = 0, RAPNET_MAX_ITERATIONS = 1, &
    RAPNET_TIME_LIMIT = 2, RAPNET_INTERRUPTED = 3, RAPNET_STAGNATED = 4, RAPNET_DIVERGED = 5, &
    RAPNET_INDEFINITE = 6, RAPNET_NONSYMMETRIC = 7, RAPNET_INCONSISTENT = 8

  type, public :: rapnet_solver
    private
    type(c_ptr) :: handle = c_null_ptr
  end type

  type, bind(c), public :: rapnet_result
    integer(c_int) :: reason = 0, iterations = 0
    real(c_double) :: residual = 0
    integer(c_int) :: stale = 0, fallbacks = 0
  end type

  ! Global indices may be of 32 or of 64 bits.
  interface rapnet_set_rows
    module procedure set_rows_32, set_rows_64
  end interface
  interface rapnet_set_triplets
    module procedure set_triplets_32, set_triplets_64
  end interface

  ! For one vector, or for the columns of an array.
  interface rapnet_solve
    module procedure solve_one, solve_many
  end interface
  interface rapnet_precondition
    module procedure precondition_one, precondition_many
  end interface

  interface
    integer(c_int) function c_create(comm, options, solver) bind(c, name='rapnet_create_f')
      import
      integer(c_int), value :: comm
      character(kind=c_char), intent(in) :: options(*)
      type(c_ptr), intent(out) :: solver
    end function
    integer(c_int) function c_destroy(solver) bind(c, name='rapnet_destroy')
      import
      type(c_ptr), intent(inout) :: solver
    end function
    integer(c_int) function c_set_index_base(solver, base) bind(c, name='rapnet_set_index_base')
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: base
    end function
    integer(c_int) function c_set_rows(solver, rows, row_start, column, values) &
        bind(c, name='rapnet_set_rows')
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: rows
      integer(c_int), intent(in) :: row_start(*)
      integer(c_int64_t), intent(in) :: column(*)
      real(c_double), intent(in) :: values(*)
    end function
    integer(c_int) function c_set_triplets(solver, rows, entries, row, column, values) &
        bind(c, name='rapnet_set_triplets')
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: rows
      integer(c_int64_t), value :: entries
      integer(c_int64_t), intent(in) :: row(*), column(*)
      real(c_double), intent(in) :: values(*)
    end function
    integer(c_int) function c_set_null_space(solver, count, vectors) &
        bind(c, name='rapnet_set_null_space')
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: count
      real(c_double), intent(in) :: vectors(*)
    end function
    integer(c_int) function c_set_near_null_space(solver, block_size, count, vectors) &
        bind(c, name='rapnet_set_near_null_space')
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: block_size, count
      real(c_double), intent(in) :: vectors(*)
    end function
    integer(c_int) function c_set_up(solver, purpose) bind(c, name='rapnet_set_up')
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: purpose
    end function
    integer(c_int) function c_update(solver, values, reuse, done) bind(c, name='rapnet_update')
      import
      type(c_ptr), value :: solver
      real(c_double), intent(in) :: values(*)
      integer(c_int), value :: reuse
      integer(c_int), intent(out) :: done
    end function
    integer(c_int) function c_set_tolerances(solver, relative, absolute, max_iterations) &
        bind(c, name='rapnet_set_tolerances')
      import
      type(c_ptr), value :: solver
      real(c_double), value :: relative, absolute
      integer(c_int), value :: max_iterations
    end function
    integer(c_int) function c_solve(solver, count, b, x, results) bind(c, name='rapnet_solve')
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: count
      real(c_double), intent(in) :: b(*)
      real(c_double), intent(inout) :: x(*)
      type(rapnet_result), intent(inout) :: results(*)
    end function
    integer(c_int) function c_precondition(solver, count, residual, correction) &
        bind(c, name='rapnet_precondition')
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: count
      real(c_double), intent(in) :: residual(*)
      real(c_double), intent(out) :: correction(*)
    end function
    integer(c_int) function c_view(solver, text, size) bind(c, name='rapnet_view')
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(out) :: text(*)
      integer(c_size_t), value :: size
    end function
    integer(c_int) function c_require_lengths(solver, rows, entries) &
        bind(c, name='rapnet_require_lengths')
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: rows, entries
    end function
    type(c_ptr) function c_last_error() bind(c, name='rapnet_last_error')
      import
    end function
    type(c_ptr) function c_reason_name(reason) bind(c, name='rapnet_reason_name')
      import
      integer(c_int), value :: reason
    end function
    integer(c_size_t) function c_strlen(text) bind(c, name='strlen')
      import
      type(c_ptr), value :: text
    end function
  end interface

  ! For c_require_lengths: no array of that kind, and arrays that do not fit each other.
  integer(c_int64_t), parameter :: UNUSED = -1, MISMATCHED = -2

contains

  ! With mpi_f08, comm is the communicator's MPI_VAL.
  subroutine rapnet_create(comm, options, solver, status)
    integer, intent(in) :: comm
    character(*), intent(in) :: options
    type(rapnet_solver), intent(out) :: solver
    integer, intent(out) :: status
    status = c_create(int(comm, c_int), trim(options) // c_null_char, solver%handle)
    if (status == RAPNET_SUCCESS) call rapnet_set_index_base(solver, 1, status)
  end subroutine

  subroutine rapnet_destroy(solver, status)
    type(rapnet_solver), intent(inout) :: solver
    integer, intent(out) :: status
    status = c_destroy(solver%handle)
  end subroutine

  subroutine rapnet_set_index_base(solver, base, status)
    type(rapnet_solver), intent(in) :: solver
    integer, intent(in) :: base
    integer, intent(out) :: status
    status = c_set_index_base(solver%handle, int(base, c_int))
  end subroutine

  ! This rank owns size(row_start) - 1 rows. The other arrays may be longer than their entries.
  subroutine set_rows_64(solver, row_start, column, values, status)
    type(rapnet_solver), intent(in) :: solver
    integer(c_int), intent(in) :: row_start(:)
    integer(c_int64_t), intent(in) :: column(:)
    real(c_double), intent(in) :: values(:)
    integer, intent(out) :: status
    logical :: fits
    fits = size(row_start) > 0
    if (fits) fits = row_start(size(row_start)) - row_start(1) <= min(size(column), size(values))
    status = c_require_lengths(solver%handle, merge(UNUSED, MISMATCHED, fits), UNUSED)
    if (status /= RAPNET_SUCCESS) return
    status = c_set_rows(solver%handle, size(row_start, kind=c_int) - 1_c_int, row_start, column, &
                        values)
  end subroutine

  subroutine set_rows_32(solver, row_start, column, values, status)
    type(rapnet_solver), intent(in) :: solver
    integer(c_int), intent(in) :: row_start(:)
    integer(c_int32_t), intent(in) :: column(:)
    real(c_double), intent(in) :: values(:)
    integer, intent(out) :: status
    call set_rows_64(solver, row_start, widened(column), values, status)
  end subroutine

  ! The three arrays have one length.
  subroutine set_triplets_64(solver, rows, row, column, values, status)
    type(rapnet_solver), intent(in) :: solver
    integer, intent(in) :: rows
    integer(c_int64_t), intent(in) :: row(:), column(:)
    real(c_double), intent(in) :: values(:)
    integer, intent(out) :: status
    logical :: fits
    fits = size(row) == size(values) .and. size(column) == size(values)
    status = c_require_lengths(solver%handle, merge(UNUSED, MISMATCHED, fits), UNUSED)
    if (status /= RAPNET_SUCCESS) return
    status = c_set_triplets(solver%handle, int(rows, c_int), size(values, kind=c_int64_t), row, &
                            column, values)
  end subroutine

  subroutine set_triplets_32(solver, rows, row, column, values, status)
    type(rapnet_solver), intent(in) :: solver
    integer, intent(in) :: rows
    integer(c_int32_t), intent(in) :: row(:), column(:)
    real(c_double), intent(in) :: values(:)
    integer, intent(out) :: status
    call set_triplets_64(solver, rows, widened(row), widened(column), values, status)
  end subroutine

  subroutine rapnet_set_null_space(solver, vectors, status)
    type(rapnet_solver), intent(in) :: solver
    real(c_double), intent(in) :: vectors(:, :)
    integer, intent(out) :: status
    status = require_rows(solver, size(vectors, 1), .true.)
    if (status /= RAPNET_SUCCESS) return
    status = c_set_null_space(solver%handle, size(vectors, 2, c_int), vectors)
  end subroutine

  subroutine rapnet_set_near_null_space(solver, block_size, vectors, status)
    type(rapnet_solver), intent(in) :: solver
    integer, intent(in) :: block_size
    real(c_double), intent(in) :: vectors(:, :)
    integer, intent(out) :: status
    status = require_rows(solver, size(vectors, 1), .true.)
    if (status /= RAPNET_SUCCESS) return
    status = c_set_near_null_space(solver%handle, int(block_size, c_int), &
                                   size(vectors, 2, c_int), vectors)
  end subroutine

  subroutine rapnet_set_up(solver, purpose, status)
    type(rapnet_solver), intent(in) :: solver
    integer(c_int), intent(in) :: purpose
    integer, intent(out) :: status
    status = c_set_up(solver%handle, purpose)
  end subroutine

  subroutine rapnet_update(solver, values, reuse, done, status)
    type(rapnet_solver), intent(in) :: solver
    real(c_double), intent(in) :: values(:)
    integer(c_int), intent(in) :: reuse
    integer(c_int), intent(out) :: done
    integer, intent(out) :: status
    status = c_require_lengths(solver%handle, UNUSED, size(values, kind=c_int64_t))
    if (status == RAPNET_SUCCESS) status = c_update(solver%handle, values, reuse, done)
  end subroutine

  subroutine rapnet_set_tolerances(solver, relative, absolute, max_iterations, status)
    type(rapnet_solver), intent(in) :: solver
    real(c_double), intent(in) :: relative, absolute
    integer, intent(in) :: max_iterations
    integer, intent(out) :: status
    status = c_set_tolerances(solver%handle, relative, absolute, int(max_iterations, c_int))
  end subroutine

  subroutine solve_one(solver, b, x, outcome, status)
    type(rapnet_solver), intent(in) :: solver
    real(c_double), intent(in) :: b(:)
    real(c_double), intent(inout) :: x(:)
    type(rapnet_result), intent(out) :: outcome
    integer, intent(out) :: status
    type(rapnet_result) :: outcomes(1)
    status = require_rows(solver, size(b), size(x) == size(b))
    if (status == RAPNET_SUCCESS) status = c_solve(solver%handle, 1_c_int, b, x, outcomes)
    outcome = outcomes(1)
  end subroutine

  subroutine solve_many(solver, b, x, outcomes, status)
    type(rapnet_solver), intent(in) :: solver
    real(c_double), intent(in) :: b(:, :)
    real(c_double), intent(inout) :: x(:, :)
    type(rapnet_result), intent(out) :: outcomes(:)
    integer, intent(out) :: status
    status = require_rows(solver, size(b, 1), &
                          all(shape(x) == shape(b)) .and. size(outcomes) >= size(b, 2))
    if (status /= RAPNET_SUCCESS) return
    status = c_solve(solver%handle, size(b, 2, c_int), b, x, outcomes)
  end subroutine

  subroutine precondition_one(solver, residual, correction, status)
    type(rapnet_solver), intent(in) :: solver
    real(c_double), intent(in) :: residual(:)
    real(c_double), intent(out) :: correction(:)
    integer, intent(out) :: status
    status = require_rows(solver, size(residual), size(correction) == size(residual))
    if (status /= RAPNET_SUCCESS) return
    status = c_precondition(solver%handle, 1_c_int, residual, correction)
  end subroutine

  subroutine precondition_many(solver, residual, correction, status)
    type(rapnet_solver), intent(in) :: solver
    real(c_double), intent(in) :: residual(:, :)
    real(c_double), intent(out) :: correction(:, :)
    integer, intent(out) :: status
    status = require_rows(solver, size(residual, 1), all(shape(correction) == shape(residual)))
    if (status /= RAPNET_SUCCESS) return
    status = c_precondition(solver%handle, size(residual, 2, c_int), residual, correction)
  end subroutine

  subroutine rapnet_view(solver, text, status)
    type(rapnet_solver), intent(in) :: solver
    character(:), allocatable, intent(out) :: text
    integer, intent(out) :: status
    character(8192, c_char) :: room
    status = c_view(solver%handle, room, len(room, c_size_t))
    text = room(:index(room, c_null_char) - 1)
  end subroutine

  function rapnet_last_error() result(text)
    character(:), allocatable :: text
    text = copy_of(c_last_error())
  end function

  function rapnet_reason_name(reason) result(text)
    integer(c_int), intent(in) :: reason
    character(:), allocatable :: text
    text = copy_of(c_reason_name(reason))
  end function

  integer function require_rows(solver, rows, fits)
    type(rapnet_solver), intent(in) :: solver
    integer, intent(in) :: rows
    logical, intent(in) :: fits
    require_rows = c_require_lengths(solver%handle, merge(int(rows, c_int64_t), MISMATCHED, fits), &
                                     UNUSED)
  end function

  ! Allocatable, because some compilers put a temporary array on the stack.
  function widened(indices)
    integer(c_int32_t), intent(in) :: indices(:)
    integer(c_int64_t), allocatable :: widened(:)
    allocate (widened(size(indices)))
    widened(:) = indices
  end function

  function copy_of(address) result(text)
    type(c_ptr), intent(in) :: address
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(address, letters, [c_strlen(address)])
    allocate (character(size(letters)) :: text)
    text(:) = transfer(letters, text)
  end function

end module
