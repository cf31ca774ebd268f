add_test(NAME sweep COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/sweep.sh ${PROJECT_SOURCE_DIR}
                            ${PROJECT_BINARY_DIR})
set_tests_properties(sweep PROPERTIES TIMEOUT 600)
