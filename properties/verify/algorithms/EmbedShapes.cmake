# Writes corpus_entries.cpp, which holds the points and rings of the corpus in `root` as C++. The readers belong
# to the command, so this knows only the plain forms that those files have. A test compares the two.
set(number "[-+0-9.e]+")

# Sets `drawing` to the rings of a file, each in braces.
function(read_drawing path)
  file(READ ${path} text)
  if(path MATCHES "dxf$")
    string(REGEX REPLACE "\n0\nCIRCLE\n(8\n0\n)?10\n(${number})\n20\n(${number})\n40\n(${number})"
           "\n(v<\\2+\\4,\\3,1>, v<\\2-\\4,\\3,1>)" text "${text}")
    string(REGEX REPLACE "\n10\n(${number})\n20\n(${number})\n42\n(${number})" "v<\\1,\\2,\\3>, " text "${text}")
    string(REGEX REPLACE "\n70\n1((v<[^>]+>, )+)" "(\\1)" text "${text}")
  else()
    string(REGEX REPLACE "#[^\n]*" "" text "${text}")
    string(REGEX REPLACE ",[ \n]*${number} ${number}\\)" ")" text "${text}")
    string(REPLACE "," "" text "${text}")
    string(REGEX REPLACE "(${number}) (${number})" "v<\\1,\\2,0>," text "${text}")
    if(path MATCHES "xy$")
      set(text "(${text})")
    endif()
  endif()
  string(REGEX MATCHALL "\\([^()]+\\)" rings "${text}")
  list(TRANSFORM rings REPLACE "^\\((.*)\\)$" "{\\1}")
  list(TRANSFORM rings REPLACE "<([^>]+)>" "(\\1)")
  list(JOIN rings ",\n" rings)
  set(drawing "{${rings}}" PARENT_SCOPE)
endfunction()

file(GLOB paths ${root}/points/*.xy ${root}/polygons/*.a.wkt ${root}/arcs/*.a.dxf)
foreach(path IN LISTS paths)
  read_drawing(${path})
  if(path MATCHES "xy$")
    string(APPEND entries "{Task::delaunay, ${drawing}, {}},\n")
    continue()
  endif()
  get_filename_component(task ${path} DIRECTORY)
  get_filename_component(task ${task} NAME)
  string(APPEND entries "{Task::${task}, ${drawing},\n")
  string(REGEX REPLACE "a(\\....)$" "b\\1" path ${path})
  read_drawing(${path})
  string(APPEND entries "${drawing}},\n")
endforeach()
file(WRITE corpus_entries.cpp "#include \"algorithms/problems.hpp\"

#define v(x, y, bulge) ArcVertex{{static_cast<double>(x), static_cast<double>(y)}, static_cast<double>(bulge)}

const std::vector<perturb::detail::CorpusEntry>& perturb::detail::corpus_entries() {
  static const std::vector<CorpusEntry> entries{\n${entries}};
  return entries;
}
")
