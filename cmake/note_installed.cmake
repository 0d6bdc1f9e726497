# Runs last at install time, and adds to the list that the uninstall target removes.
# CMake's own install_manifest.txt will not do: cpack and each later install write over it.

if(NOT "$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}" MATCHES "/_CPack_Packages/")
  set(list_file "${build_folder}/installed_files.txt")
  set(paths "")
  if(EXISTS "${list_file}")
    file(STRINGS "${list_file}" paths ENCODING UTF-8)
  endif()
  foreach(path IN LISTS CMAKE_INSTALL_MANIFEST_FILES)
    get_filename_component(path "$ENV{DESTDIR}${path}" ABSOLUTE)
    list(APPEND paths "${path}")
  endforeach()
  list(REMOVE_DUPLICATES paths)
  list(JOIN paths "\n" lines)
  # A rename also works where the last install was root's.
  file(WRITE "${list_file}.new" "${lines}\n")
  file(RENAME "${list_file}.new" "${list_file}")
endif()
