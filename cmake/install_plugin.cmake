# Runs at install time, when --prefix is known. Wireshark looks only in its own folders.

get_filename_component(prefix "${CMAKE_INSTALL_PREFIX}" ABSOLUTE)
set(plugins "${prefix}/lib/wireshark/plugins")
set(profiles "${prefix}/share/wireshark/profiles")
if(prefix MATCHES "^/usr(/local)?$")
  set(plugins "${system_plugins}")
  set(profiles "${system_profiles}")
elseif(prefix STREQUAL "$ENV{HOME}/.local")
  set(profiles "$ENV{HOME}/.config/wireshark/profiles")
  if(NOT "$ENV{XDG_CONFIG_HOME}" STREQUAL "")
    set(profiles "$ENV{XDG_CONFIG_HOME}/wireshark/profiles")
  endif()
  # Wireshark keeps to the older folder for as long as the newer one does not exist.
  get_filename_component(configuration "${profiles}" DIRECTORY)
  if(NOT EXISTS "${configuration}" AND EXISTS "$ENV{HOME}/.wireshark")
    set(profiles "$ENV{HOME}/.wireshark/profiles")
  endif()
endif()

macro(install_module module kind)
  file(INSTALL "${module}" DESTINATION "${plugins}/${series}/${kind}")
  get_filename_component(name "${module}" NAME)
  if(CMAKE_INSTALL_DO_STRIP)
    execute_process(COMMAND "${strip}" "$ENV{DESTDIR}${plugins}/${series}/${kind}/${name}")
  endif()
endmacro()

install_module("${plugin}" epan)
install_module("${log_reader}" wiretap)

# A personal profile is the user's to change, so a second install leaves it alone.
if(profiles STREQUAL system_profiles OR NOT EXISTS "$ENV{DESTDIR}${profiles}/IMS Emergency")
  file(INSTALL "${profile}/" DESTINATION "${profiles}/IMS Emergency")
endif()
