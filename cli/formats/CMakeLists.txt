find_package(nlohmann_json 3.11 REQUIRED)
find_package(FastFloat REQUIRED)

add_library(perturb_formats STATIC
  src/axes.cpp src/convert.cpp src/dxf.cpp src/dxf_document.cpp src/dxf_writer.cpp
  src/format.cpp src/json.cpp src/numbers.cpp src/output.cpp src/picture.cpp src/read.cpp src/table.cpp
  src/table_layout.cpp src/table_rows.cpp src/text.cpp src/wkt.cpp src/write.cpp)
target_include_directories(perturb_formats PUBLIC include)
target_link_libraries(perturb_formats PUBLIC perturb_geometry PRIVATE nlohmann_json::nlohmann_json FastFloat::fast_float)
perturb_warnings(perturb_formats)
