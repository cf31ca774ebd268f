# Each fuzz_NAME.c is a libFuzzer target with OUTSPACE_FUZZ, and otherwise a test that replays the
# inputs in corpus/NAME.
option(OUTSPACE_FUZZ "Link the fuzz targets with libFuzzer (needs clang)" OFF)

add_library(fuzz_harness STATIC harness.c)
target_link_libraries(fuzz_harness PUBLIC outspace_ui)
if(OUTSPACE_FUZZ)
  target_compile_options(outspace_core PUBLIC -fsanitize=fuzzer-no-link)
  target_link_options(fuzz_harness INTERFACE -fsanitize=fuzzer)
else()
  target_sources(fuzz_harness PRIVATE replay.c)
endif()

file(GLOB FUZZ_SOURCES CONFIGURE_DEPENDS fuzz_*.c)
foreach(source ${FUZZ_SOURCES})
  get_filename_component(name ${source} NAME_WE)
  string(REPLACE fuzz_ corpus/ corpus ${name})
  file(GLOB inputs CONFIGURE_DEPENDS ${corpus}/*)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE fuzz_harness)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  add_test(NAME ${name} COMMAND ${name} ${inputs})
endforeach()
