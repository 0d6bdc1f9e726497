# Writes the files under rules/ into a C file, so that the plugin needs no file beside it.
# Usage: cmake -DRULES_DIR=rules -DOUTPUT=embedded.c -P embed.cmake

set(code "#include \"engine/embedded.h\"\n")

function(embed_list name folder)
  file(GLOB paths "${folder}/*.ini")
  set(entries "")
  foreach(path IN LISTS paths)
    get_filename_component(file "${path}" NAME)
    string(MAKE_C_IDENTIFIER "${name}_${file}" array)
    file(READ "${path}" hex HEX)
    string(REGEX REPLACE "(..)" "'\\\\x\\1'," characters "${hex}")
    string(APPEND code "static const char ${array}[] = {${characters}0};\n")
    string(APPEND entries "{\"${file}\", ${array}},")
  endforeach()
  set(code "${code}const EmbeddedFile ${name}[] = {${entries}{0, 0}};\n" PARENT_SCOPE)
endfunction()

embed_list(EMBEDDED_RULES "${RULES_DIR}")
embed_list(EMBEDDED_TEST_CASES "${RULES_DIR}/testcases")
embed_list(EMBEDDED_PROCEDURES "${RULES_DIR}/procedures")
file(WRITE "${OUTPUT}" "${code}")
