# Run by CPack on the staged tree, to put files where Debian looks for them.
if(CPACK_GENERATOR STREQUAL "DEB")
  set(share ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share)
  file(RENAME ${share}/zsh/site-functions ${share}/zsh/vendor-completions)
  file(RENAME ${share}/doc/outspace/LICENSE ${share}/doc/outspace/copyright)
  execute_process(COMMAND gzip -9n ${share}/man/man1/outspace.1 COMMAND_ERROR_IS_FATAL ANY)
endif()
