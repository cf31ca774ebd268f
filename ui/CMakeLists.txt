pkg_check_modules(TERMINAL_LIBS REQUIRED IMPORTED_TARGET ncursesw readline)
# Their flags ask for an older _XOPEN_SOURCE than the project's.
set_property(TARGET PkgConfig::TERMINAL_LIBS PROPERTY INTERFACE_COMPILE_OPTIONS "")

add_layer(plot USES explore timeline)
add_layer(session USES plot formats verify)
add_layer(commands FOLDERS lessons USES session)
add_layer(screen USES commands)
add_layer(cli USES screen HIDES engines)
target_link_libraries(layer_screen PUBLIC PkgConfig::TERMINAL_LIBS)
add_library_of_layers(outspace_ui)
target_link_libraries(outspace_ui INTERFACE outspace_core PkgConfig::TERMINAL_LIBS)

add_executable(outspace main.c)
target_link_libraries(outspace PRIVATE outspace_ui)
if(OUTSPACE_ARCHIVES)
  include(${PROJECT_SOURCE_DIR}/cmake/archives.cmake)
  find_archives(archives readline ncursesw tinfo glpk ltdl z colamd amd ldl suitesparseconfig gmp
                jansson seccomp utf8proc)
  target_link_libraries(outspace PRIVATE outspace_core ${archives})
endif()
# This drops the shared libraries that the archives replace, and OpenBLAS, which loads on demand.
target_link_options(outspace PRIVATE LINKER:--as-needed)
set_target_properties(outspace PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The program finds its examples relative to itself, here as in an installed tree.
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/models ${PROJECT_BINARY_DIR}/models SYMBOLIC)
