# Where the files go, and the Debian package.

option(IMSCONF_PERSONAL "Install into the home folder, for this user only" OFF)

if(IMSCONF_PERSONAL)
  if(CMAKE_INSTALL_PREFIX_INITIALIZED_TO_DEFAULT OR CMAKE_INSTALL_PREFIX STREQUAL "/usr/local")
    set(CMAKE_INSTALL_PREFIX "$ENV{HOME}/.local")
  endif()
  set(config_home "$ENV{XDG_CONFIG_HOME}")
  if(NOT config_home)
    set(config_home "$ENV{HOME}/.config")
  endif()
  set(plugin_dir "$ENV{HOME}/.local/lib/wireshark/plugins/${WIRESHARK_SERIES}")
  set(profile_dir "${config_home}/wireshark/profiles")
else()
  # Wireshark looks only in its own folders, whatever the prefix is.
  pkg_get_variable(plugin_dir wireshark plugindir)
  pkg_get_variable(wireshark_prefix wireshark prefix)
  if(NOT plugin_dir MATCHES "/${WIRESHARK_SERIES}$")
    string(APPEND plugin_dir "/${WIRESHARK_SERIES}")
  endif()
  set(profile_dir "${wireshark_prefix}/share/wireshark/profiles")
endif()

install(TARGETS plugin LIBRARY DESTINATION "${plugin_dir}/epan")
install(TARGETS command RUNTIME DESTINATION bin)
install(DIRECTORY profile/ DESTINATION "${profile_dir}/IMS Emergency")
install(FILES command/imsconf.1 DESTINATION share/man/man1)
install(DIRECTORY rules/profiles/ DESTINATION share/imsconf)
install(DIRECTORY captures/ DESTINATION share/imsconf/captures
        FILES_MATCHING PATTERN "*.pcapng" PATTERN source EXCLUDE)
install(FILES README.md LICENSE DESTINATION share/doc/imsconf)
install(DIRECTORY docs DESTINATION share/doc/imsconf)
add_custom_target(uninstall COMMAND "${CMAKE_COMMAND}" -P "${PROJECT_SOURCE_DIR}/cmake/uninstall.cmake")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The imsconf maintainers")
set(CPACK_PACKAGE_DESCRIPTION
    "A Wireshark plugin and a command that judge the SIP of IMS emergency calls.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION net)
set(CPACK_STRIP_FILES ON)
# shlibdeps adds the libwireshark of this series; tshark must be of the same one.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "tshark (>= ${WIRESHARK_SERIES}), tshark (<< ${WIRESHARK_SERIES}.99)")
include(CPack)
