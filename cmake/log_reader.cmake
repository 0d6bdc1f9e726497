# The wiretap plugin that opens text logs. Wireshark loads it from a folder of its own.
file(GLOB log_reader_sources CONFIGURE_DEPENDS plugin/wiretap/*.c)
add_library(log_reader MODULE ${log_reader_sources})
target_include_directories(log_reader SYSTEM PRIVATE ${WIRESHARK_INCLUDE_DIRS})
target_link_libraries(log_reader PRIVATE core ${WIRETAP_LIBRARY} ${WSUTIL_LIBRARY})
set_target_properties(log_reader PROPERTIES OUTPUT_NAME imsconf_log PREFIX "")
