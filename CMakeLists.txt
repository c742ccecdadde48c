cmake_minimum_required(VERSION 3.21)
project(pincer VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "An international draughts engine: MTDfix on Lazy SMP")

option(PINCER_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(PINCER_NATIVE "Use this machine's instruction set" ON)
option(PINCER_LTO "Link-time optimisation in release builds" ON)
option(PINCER_UNITY "Compile each part as one unit, which is faster from clean" ON)
option(PINCER_MPI "Let datagen run under MPI, if MPI is found" ON)
option(PINCER_WERROR "Treat warnings as errors" OFF)
set(PINCER_SANITIZE "" CACHE STRING "Sanitizers, as -fsanitize takes them")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/Dependencies.cmake)
include(cmake/Embed.cmake)
include(cmake/Targets.cmake)

add_subdirectory(src)
if(PINCER_TESTS)
    enable_testing()
    add_subdirectory(tests)
    add_subdirectory(perf)
endif()
