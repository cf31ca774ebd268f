# What `cmake --install` and CPack deliver. Every path in the tree is relative, so it can be moved.
set(INSTALL_SOURCES ${CMAKE_CURRENT_LIST_DIR})

# Symbols are hidden by default, so the library exports only what outspace.h marks.
add_library(outspace_shared SHARED src/api/outspace.c)
target_link_libraries(outspace_shared PRIVATE outspace_core)
target_include_directories(outspace_shared INTERFACE src/api)
target_link_options(outspace_shared PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(outspace_shared PROPERTIES OUTPUT_NAME outspace VERSION ${PROJECT_VERSION}
                                                 SOVERSION ${PROJECT_VERSION_MAJOR})

if(OUTSPACE_TESTS)
  add_executable(outspace_example src/api/example/step.c)
  target_link_libraries(outspace_example PRIVATE outspace_shared)
endif()

install(TARGETS outspace outspace_shared)
install(FILES src/api/outspace.h TYPE INCLUDE)

file(RELATIVE_PATH PC_TO_LIBRARY ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH PC_TO_HEADER ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(${INSTALL_SOURCES}/outspace.pc.in outspace.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/outspace.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# The program looks for its examples in ../share/outspace/models, seen from its own folder.
cmake_path(SET MODELS_HOME NORMALIZE ${CMAKE_INSTALL_BINDIR}/../share/outspace)
install(DIRECTORY models DESTINATION ${MODELS_HOME})

configure_file(${INSTALL_SOURCES}/outspace.1.in outspace.1 @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/outspace.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${INSTALL_SOURCES}/completion.bash RENAME outspace
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ${INSTALL_SOURCES}/completion.zsh RENAME _outspace
        DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC)
install(FILES src/api/example/step.c examples/own_method.py
        DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The outspace project" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION
    "Steps forwards and backwards through methods for multi-objective, multiplicative
and fractional programs, and draws the outcome space in the terminal.
Includes the examples and lessons, and the C library with its header.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
# The dependencies are read off the binaries, apart from one that they load on demand.
set(CPACK_DEBIAN_PACKAGE_DEPENDS libopenblas0)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, pkgconf")
set(CPACK_PRE_BUILD_SCRIPTS ${INSTALL_SOURCES}/debian.cmake)
include(CPack)
