find_package(nlohmann_json 3.11 REQUIRED)
find_package(FastFloat REQUIRED)

# What it takes to draw is apart, so that a fuzzer can link it without the readers.
add_library(perturb_pictures STATIC src/numbers.cpp src/output.cpp src/picture.cpp src/text.cpp)
target_include_directories(perturb_pictures PUBLIC include)
target_link_libraries(perturb_pictures PUBLIC perturb_geometry PRIVATE FastFloat::fast_float)
perturb_warnings(perturb_pictures)

add_library(perturb_formats STATIC
  src/axes.cpp src/convert.cpp src/dxf.cpp src/dxf_document.cpp src/dxf_writer.cpp src/format.cpp src/json.cpp
  src/read.cpp src/table.cpp src/table_layout.cpp src/table_rows.cpp src/wkt.cpp src/write.cpp)
target_link_libraries(perturb_formats PUBLIC perturb_pictures PRIVATE nlohmann_json::nlohmann_json)
perturb_warnings(perturb_formats)
