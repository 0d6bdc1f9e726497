# Where the files go, and the Debian package.

pkg_get_variable(system_plugin_dir wireshark plugindir)
pkg_get_variable(wireshark_prefix wireshark prefix)
string(REGEX REPLACE "/${WIRESHARK_SERIES}$" "" system_plugin_dir "${system_plugin_dir}")
install(CODE "set(plugin \"$<TARGET_FILE:plugin>\")
              set(profile \"${PROJECT_SOURCE_DIR}/profile\")
              set(series ${WIRESHARK_SERIES})
              set(strip \"${CMAKE_STRIP}\")
              set(system_plugins \"${system_plugin_dir}\")
              set(system_profiles \"${wireshark_prefix}/share/wireshark/profiles\")")
install(SCRIPT cmake/install_plugin.cmake)
install(TARGETS command RUNTIME DESTINATION bin)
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
