include(CheckCSourceCompiles)

# find_archives(RESULT NAME...) lists the static libraries of those names, each before those that
# it uses. The list is empty unless they all exist and need nothing but each other.
#
# Loading a dozen shared libraries takes longer than solving a small model.
function(find_archives result)
  set(${result} "" PARENT_SCOPE)
  foreach(name ${ARGN})
    find_library(ARCHIVE_${name} lib${name}.a)
    mark_as_advanced(ARCHIVE_${name})
    if(NOT ARCHIVE_${name})
      message(STATUS "There is no lib${name}.a, so the program uses shared libraries")
      return()
    endif()
    list(APPEND found ${ARCHIVE_${name}})
  endforeach()
  # Of an archive, the linker takes only the members that a program reaches.
  set(CMAKE_REQUIRED_LIBRARIES ${found} ${CMAKE_DL_LIBS} m)
  check_c_source_compiles("
    char readline(void), initscr(void), glp_mpl_generate(void), glp_interior(void);
    int main(void) { return readline() + initscr() + glp_mpl_generate() + glp_interior(); }"
    ARCHIVES_SUFFICE)
  if(ARCHIVES_SUFFICE)
    set(${result} ${found} PARENT_SCOPE)
  endif()
endfunction()
