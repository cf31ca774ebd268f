# What every layer is compiled and linked with.
add_library(layer_common INTERFACE)

# add_layer(NAME [SEALED] [FOLDERS ...] [USES ...] [HIDES ...]) makes the target layer_NAME from the
# folder of that name.
#
# Its include path holds links to its own folders and to those of the layers that it uses, directly
# or not. So an include in the wrong direction does not compile. A layer under HIDES is used but not
# passed on, and a SEALED layer passes on only the headers at the top of its folder.
function(add_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "SEALED" "" "FOLDERS;USES;HIDES")
  get_filename_component(tree ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  set(headers ${PROJECT_BINARY_DIR}/layers/${name}/${tree})
  file(MAKE_DIRECTORY ${headers})
  add_library(layer_${name} OBJECT)
  foreach(folder ${name} ${layer_FOLDERS})
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${folder} ${headers}/${folder} SYMBOLIC)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.c)
    list(FILTER sources EXCLUDE REGEX /api/example/)
    target_sources(layer_${name} PRIVATE ${sources})
  endforeach()
  list(TRANSFORM layer_USES PREPEND layer_)
  list(TRANSFORM layer_HIDES PREPEND layer_)
  target_link_libraries(layer_${name} PUBLIC layer_common ${layer_USES} PRIVATE ${layer_HIDES})
  target_include_directories(layer_${name} PRIVATE ${headers})
  if(layer_SEALED)
    set(headers ${headers}-shown)
    file(REMOVE_RECURSE ${headers})
    file(MAKE_DIRECTORY ${headers}/${name})
    file(GLOB shown CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${name}/*.h)
    foreach(header ${shown})
      file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${header} ${headers}/${header} SYMBOLIC)
    endforeach()
  endif()
  target_include_directories(layer_${name} INTERFACE ${headers})
  set_property(DIRECTORY APPEND PROPERTY LAYER_OBJECTS $<TARGET_OBJECTS:layer_${name}>)
endfunction()

# A static library of the layers of this directory, for programs and tests, which see all of it.
function(add_library_of_layers name)
  get_property(objects DIRECTORY PROPERTY LAYER_OBJECTS)
  add_library(${name} STATIC ${objects})
  target_include_directories(${name} INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(${name} INTERFACE layer_common)
endfunction()
