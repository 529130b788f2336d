# Sets RANDOM123_INCLUDE_DIR: to what the user gave, or to the installed headers, or else to a fetched copy.
find_path(RANDOM123_INCLUDE_DIR Random123/threefry.h DOC "The folder that holds Random123/threefry.h")
if(NOT RANDOM123_INCLUDE_DIR)
  message(STATUS "Random123 is not installed (Debian: librandom123-dev), so it is fetched. To use a local copy, "
                 "set RANDOM123_INCLUDE_DIR to the folder that holds Random123/threefry.h.")
  include(FetchContent)
  FetchContent_Declare(random123 GIT_REPOSITORY https://github.com/DEShawResearch/random123.git
                       GIT_TAG 9545ff6413f258be2f04c1d319d99aaef7521150)
  FetchContent_MakeAvailable(random123)
  set(RANDOM123_INCLUDE_DIR ${random123_SOURCE_DIR}/include)
endif()
if(NOT EXISTS ${RANDOM123_INCLUDE_DIR}/Random123/threefry.h)
  message(FATAL_ERROR "RANDOM123_INCLUDE_DIR must be the folder that holds Random123/threefry.h, and "
                      "${RANDOM123_INCLUDE_DIR} is not")
endif()
