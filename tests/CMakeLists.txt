pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
find_library(CDD_LIBRARY cddgmp REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)

file(GLOB_RECURSE SUPPORT_SOURCES CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${SUPPORT_SOURCES})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC outspace_ui PkgConfig::CMOCKA ${CDD_LIBRARY}
                                          ${GMP_LIBRARY})
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                               BINARY_DIR="${PROJECT_BINARY_DIR}")

# Each tests/AREA/test_NAME.c is a program of its own. They sit beside `outspace`, so that they
# find the bundled examples the way it does.
file(GLOB TEST_SOURCES CONFIGURE_DEPENDS */test_*.c)
foreach(source ${TEST_SOURCES})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600)
endforeach()

# Folders with more than cmocka programs describe themselves.
file(GLOB TEST_FOLDERS CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list_file ${TEST_FOLDERS})
  get_filename_component(folder ${list_file} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
