find_package(GMP REQUIRED)

perturb_library(core src/algebraic.cpp src/black_box.cpp src/circle_enclosure.cpp src/circles.cpp
                src/construct.cpp src/default_mode.cpp src/exact.cpp src/interpolate.cpp
                src/interpreter.cpp src/intersection.cpp src/ladder.cpp src/series.cpp src/sites.cpp)
target_include_directories(perturb_core SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_link_libraries(perturb_core PRIVATE GMP::gmp)
if(PERTURB_CHECKED)
  target_compile_definitions(perturb_core PUBLIC PERTURB_CHECKED)
endif()
