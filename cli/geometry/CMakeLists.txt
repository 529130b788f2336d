add_library(perturb_geometry STATIC chain.cpp crossing.cpp extent.cpp flatten.cpp placement.cpp resolution.cpp widths.cpp)
target_include_directories(perturb_geometry PUBLIC ..)
target_link_libraries(perturb_geometry PUBLIC perturb_internals)
perturb_warnings(perturb_geometry)
