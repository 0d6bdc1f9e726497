cmake_minimum_required(VERSION 3.18)
project(imsconf VERSION 0.2.0 LANGUAGES C
        DESCRIPTION "IMS emergency call conformance (3GPP TS 34.229) for Wireshark")

option(IMSCONF_WERROR "Treat warnings as errors" OFF)
option(IMSCONF_TESTS "Build the unit tests" OFF)
option(IMSCONF_SANITIZE "Build with ASan and UBSan; with clang, also the fuzz targets" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE RelWithDebInfo)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(PkgConfig REQUIRED)
pkg_check_modules(CORE REQUIRED IMPORTED_TARGET glib-2.0>=2.70 libxml-2.0 libgcrypt zlib)
pkg_check_modules(GIO REQUIRED IMPORTED_TARGET gio-2.0)
pkg_check_modules(WIRESHARK REQUIRED IMPORTED_TARGET wireshark>=4.0)
# wireshark.pc does not name libwiretap.
find_library(WIRETAP_LIBRARY wiretap HINTS ${WIRESHARK_LIBRARY_DIRS} REQUIRED)
find_library(WSUTIL_LIBRARY wsutil HINTS ${WIRESHARK_LIBRARY_DIRS} REQUIRED)
string(REGEX MATCH "^[0-9]+\\.[0-9]+" WIRESHARK_SERIES "${WIRESHARK_VERSION}")

# The warnings of Wireshark's own build.
add_compile_options(
  -Wall -Wextra -Wpedantic -Wendif-labels -Wpointer-arith -Wformat-security -Wvla -Waddress
  -Wattributes -Wdiv-by-zero -Wignored-qualifiers -Wpragmas -Wredundant-decls -Wshadow
  -Wunused-const-variable -Wold-style-definition -Wstrict-prototypes -Wmissing-prototypes
  -Wmissing-declarations -Wcast-qual -Wcast-align -Wframe-larger-than=32768
  "$<$<C_COMPILER_ID:GNU>:-Wlogical-op;-Wduplicated-branches>"
  "$<$<C_COMPILER_ID:Clang>:-Wcomma;-Wshorten-64-to-32;-Wheader-guard>"
  "$<$<BOOL:${IMSCONF_WERROR}>:-Werror>")
add_compile_definitions(IMSCONF_VERSION="${PROJECT_VERSION}" IMSCONF_WIRESHARK="${WIRESHARK_SERIES}")
if(IMSCONF_SANITIZE)
  add_compile_definitions(IMSCONF_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -UNDEBUG -O1 -g1
                      "$<$<C_COMPILER_ID:Clang>:-fsanitize=fuzzer-no-link>")
  add_link_options(-fsanitize=address,undefined)
elseif(NOT CMAKE_BUILD_TYPE STREQUAL "Debug")
  # The parsers are many small functions in several files; inlining across them pays.
  add_compile_options(-fno-plt)
  include(CheckIPOSupported)
  check_ipo_supported(RESULT CMAKE_INTERPROCEDURAL_OPTIMIZATION)
endif()

file(GLOB_RECURSE rule_files CONFIGURE_DEPENDS rules/*.ini)
add_custom_command(OUTPUT embedded.c DEPENDS ${rule_files} cmake/embed.cmake
  COMMAND "${CMAKE_COMMAND}" "-DRULES_DIR=${PROJECT_SOURCE_DIR}/rules" -DOUTPUT=embedded.c
          -P "${PROJECT_SOURCE_DIR}/cmake/embed.cmake" VERBATIM)

file(GLOB_RECURSE worded_files CONFIGURE_DEPENDS plugin/*.[ch] command/*.c rules/*.ini)
list(FILTER worded_files EXCLUDE REGEX "/plugin/report/[^/]*$")
list(JOIN worded_files "|" worded_list)
add_custom_command(OUTPUT own_words.c DEPENDS ${worded_files} cmake/own_words.cmake
  COMMAND "${CMAKE_COMMAND}" "-DSOURCES=${worded_list}" -DOUTPUT=own_words.c
          -P "${PROJECT_SOURCE_DIR}/cmake/own_words.cmake" VERBATIM)

# Everything that does not need Wireshark.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS plugin/*.c)
file(GLOB plugin_sources CONFIGURE_DEPENDS plugin/wireshark/*.c)
list(FILTER core_sources EXCLUDE REGEX "/plugin/(wireshark|wiretap)/[^/]+$")
add_library(core STATIC ${core_sources} embedded.c own_words.c)
target_include_directories(core PUBLIC plugin)
target_link_libraries(core PUBLIC PkgConfig::CORE m)

add_library(plugin MODULE ${plugin_sources})
target_link_libraries(plugin PRIVATE core PkgConfig::WIRESHARK ${WIRETAP_LIBRARY})
set_target_properties(plugin PROPERTIES OUTPUT_NAME imsconf PREFIX "")

file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS command/*.c)
add_executable(command ${command_sources})
target_include_directories(command PRIVATE .)
# The command uses libwiretap and libwsutil. Loading libwireshark would only slow its start.
target_include_directories(command SYSTEM PRIVATE ${WIRESHARK_INCLUDE_DIRS})
target_link_libraries(command PRIVATE core PkgConfig::GIO ${WIRETAP_LIBRARY} ${WSUTIL_LIBRARY})
# Otherwise some of GLib's file functions are macros for calls that need unistd.h.
target_compile_definitions(command PRIVATE G_STDIO_WRAP_ON_UNIX)
set_target_properties(command PROPERTIES OUTPUT_NAME imsconf)

include(cmake/log_reader.cmake)

if(IMSCONF_TESTS)
  add_subdirectory(test)
endif()
include(cmake/install.cmake)
