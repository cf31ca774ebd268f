# The test drives the program itself.
add_dependencies(test_terminal outspace)
