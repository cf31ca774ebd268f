# A program that loads a sanitised library has to be built with the sanitizers too.
set(flags "")
if(OUTSPACE_SANITIZE)
  set(flags -fsanitize=address,undefined)
endif()
add_test(NAME install
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/relocate.sh ${CMAKE_COMMAND} ${PROJECT_BINARY_DIR}
                 ${CMAKE_C_COMPILER} ${flags})
