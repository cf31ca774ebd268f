# Built only on demand, by `./dev bench`. It needs none of the tests' libraries.
file(GLOB BENCH_SOURCES CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.c)
add_executable(outspace_bench ${BENCH_SOURCES} tests/support/option_words.c)
target_include_directories(outspace_bench PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(outspace_bench PRIVATE outspace_ui)
target_compile_definitions(outspace_bench PRIVATE PROGRAM="$<TARGET_FILE:outspace>")
if(NOT OUTSPACE_TESTS)
  set_target_properties(outspace_bench PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
