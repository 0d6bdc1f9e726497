# Collects the words of the string literals and rules into a C file. A masked report shows these
# words in a sentence, and hides the others, which a packet has supplied.
# Usage: cmake -DSOURCES=FILE|FILE... -DOUTPUT=own_words.c -P own_words.cmake

string(REPLACE "|" ";" paths "${SOURCES}")
set(words "")
foreach(path IN LISTS paths)
  file(READ "${path}" text)
  # Escapes, and the characters that CMake's lists would stumble over.
  string(REGEX REPLACE "\\\\.|[][;]" " " text "${text}")
  if(path MATCHES "\\.[ch]$")
    string(REGEX MATCHALL "/\\*([^*]|\\*[^/])*\\*/|'\"'|\"[^\"\n]*\"" text "${text}")
    list(FILTER text INCLUDE REGEX "^\"")
    string(REGEX REPLACE "%[-+.*0-9]*[hlz]*[a-z]" " " text "${text}")
  else()
    string(REGEX REPLACE "(^|\n)#[^\n]*" " " text "${text}")
  endif()
  string(REGEX MATCHALL "[A-Za-z0-9]([-A-Za-z0-9._+%]*[A-Za-z0-9])?" found "${text}")
  list(APPEND words ${found})
endforeach()
list(REMOVE_DUPLICATES words)
# An example of a number or a position could be someone's real one.
list(FILTER words EXCLUDE REGEX "[0-9][0-9][0-9][0-9]")
list(JOIN words "\",\n\"" words)
file(WRITE "${OUTPUT}"
     "#include \"report/vocabulary.h\"\nconst char *const OWN_WORDS[] = {\n\"${words}\", 0};\n")
