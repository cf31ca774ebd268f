cmake_minimum_required(VERSION 3.20)
project(outspace VERSION 0.2.0 LANGUAGES C
        DESCRIPTION "Step-through debugger and explorer for outcome-space optimisation")

option(OUTSPACE_WERROR "Treat compiler warnings as errors" OFF)
option(OUTSPACE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(OUTSPACE_ARCHIVES "Link the program with static libraries, so that it starts sooner" ON)
option(OUTSPACE_TESTS "Build the tests" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(_XOPEN_SOURCE=700 _DEFAULT_SOURCE OUTSPACE_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes
                    -Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wformat=2 -Wvla -Wundef)
if(OUTSPACE_WERROR)
  add_compile_options(-Werror)
endif()
if(OUTSPACE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

include(CheckIPOSupported)
check_ipo_supported(RESULT CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE)
# Otherwise the speed of the pivots moves by about 5% with where unrelated code puts their loops.
add_compile_options($<$<CONFIG:Release>:-falign-loops=32>)

include(GNUInstallDirs)
find_package(PkgConfig REQUIRED)

include(cmake/layers.cmake)
add_subdirectory(src)
add_subdirectory(ui)
if(OUTSPACE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
include(tests/bench/bench.cmake)
include(ui/install/install.cmake)
