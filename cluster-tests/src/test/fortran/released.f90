! The names and constants of the Fortran module of release 0.1.0.
program released
  use rapnet, only: rapnet_solver, rapnet_result, rapnet_create, rapnet_destroy, &
    rapnet_set_index_base, rapnet_set_rows, rapnet_set_triplets, rapnet_set_null_space, &
    rapnet_set_near_null_space, rapnet_set_up, rapnet_update, rapnet_set_tolerances, &
    rapnet_solve, rapnet_precondition, rapnet_view, rapnet_last_error, rapnet_reason_name
  use rapnet
  implicit none
  type(rapnet_result) :: outcome

  outcome = rapnet_result(reason=0, iterations=0, residual=0, stale=0, fallbacks=0)
  if (RAPNET_SUCCESS /= 0) error stop 'RAPNET_SUCCESS'
  if (RAPNET_NOT_CONVERGED /= 1) error stop 'RAPNET_NOT_CONVERGED'
  if (RAPNET_ERROR_INPUT /= 2) error stop 'RAPNET_ERROR_INPUT'
  if (RAPNET_ERROR_PLATFORM /= 3) error stop 'RAPNET_ERROR_PLATFORM'
  if (RAPNET_ERROR_MEMORY /= 4) error stop 'RAPNET_ERROR_MEMORY'
  if (RAPNET_ERROR_INTERNAL /= 5) error stop 'RAPNET_ERROR_INTERNAL'
  if (RAPNET_KEEP /= 0) error stop 'RAPNET_KEEP'
  if (RAPNET_REFRESH /= 1) error stop 'RAPNET_REFRESH'
  if (RAPNET_REBUILD /= 2) error stop 'RAPNET_REBUILD'
  if (RAPNET_FOR_SOLVE /= 0) error stop 'RAPNET_FOR_SOLVE'
  if (RAPNET_FOR_PRECONDITION /= 1) error stop 'RAPNET_FOR_PRECONDITION'
  if (RAPNET_CONVERGED /= 0) error stop 'RAPNET_CONVERGED'
  if (RAPNET_MAX_ITERATIONS /= 1) error stop 'RAPNET_MAX_ITERATIONS'
  if (RAPNET_TIME_LIMIT /= 2) error stop 'RAPNET_TIME_LIMIT'
  if (RAPNET_INTERRUPTED /= 3) error stop 'RAPNET_INTERRUPTED'
  if (RAPNET_STAGNATED /= 4) error stop 'RAPNET_STAGNATED'
  if (RAPNET_DIVERGED /= 5) error stop 'RAPNET_DIVERGED'
  if (RAPNET_INDEFINITE /= 6) error stop 'RAPNET_INDEFINITE'
  if (RAPNET_NONSYMMETRIC /= 7) error stop 'RAPNET_NONSYMMETRIC'
  if (RAPNET_INCONSISTENT /= 8) error stop 'RAPNET_INCONSISTENT'
end program
