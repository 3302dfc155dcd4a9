# Says why a PETSc will not do, in a line that launch-scripts/install passes on.
include(CheckCSourceCompiles)
set(CMAKE_REQUIRED_LIBRARIES PkgConfig::PETSC MPI::MPI_C)
check_c_source_compiles([[
  #include <petsc/private/pcimpl.h>
  #if PETSC_VERSION_LT(3, 18, 0) || defined(PETSC_USE_COMPLEX) || !defined(PETSC_USE_REAL_DOUBLE)
  #error
  #endif
  int main(void) { return PetscFinalize(); }
]] PETSC_SUITS)
if(NOT PETSC_SUITS)
  message(STATUS "No PETSc plug-in: it needs PETSc 3.18 or later, for real doubles and this MPI, "
    "and the ${PETSC_VERSION} in ${PETSC_PREFIX} is not that")
  return()
endif()

# Both take PETSc's symbols from the host.
add_library(rapnet_petsc SHARED door.c)
add_library(rapnet_pc MODULE pc.c options.c outer.c rows.c spaces.c)
target_link_libraries(rapnet_petsc PRIVATE ${CMAKE_DL_LIBS})
target_link_libraries(rapnet_pc PRIVATE rapnet m)
foreach(target rapnet_petsc rapnet_pc)
  target_include_directories(${target} SYSTEM PRIVATE ${PETSC_INCLUDE_DIRS} ${MPI_C_INCLUDE_DIRS})
  target_compile_options(${target} PRIVATE ${PETSC_CFLAGS_OTHER})
  set_target_properties(${target} PROPERTIES C_VISIBILITY_PRESET hidden)
endforeach()
install(TARGETS rapnet_petsc rapnet_pc LIBRARY DESTINATION lib)
