add_library(pincer STATIC)
add_library(pincer::pincer ALIAS pincer)
pincer_configure(pincer)
pincer_add_folders(pincer support search rules notation eval endgame book engine protocol match learn study)
target_include_directories(pincer
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>
    PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(pincer PRIVATE PINCER_VERSION="${PROJECT_VERSION}")
target_link_libraries(pincer PRIVATE
    Threads::Threads TBB::tbb fmt::fmt spdlog::spdlog ZLIB::ZLIB zstd::libzstd_shared ${CMAKE_DL_LIBS}
    $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

pincer_embed_data(pincer)
# The kernel takes as long to compile as a whole part, so it gets a core of its own.
set_source_files_properties(engine/kernel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(PINCER_NATIVE AND NOT CMAKE_CROSSCOMPILING)
    target_compile_definitions(pincer PRIVATE PINCER_NATIVE)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64)$" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
    pincer_add_levels(pincer engine/kernel.cpp rules/perft.cpp)
endif()

# With eleven searches in one unit, GCC's budget for inlining runs out long before the small helpers have
# had their turn. Link-time optimisation would bring the default budget back.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    set(inlining --param=inline-unit-growth=300 --param=large-function-growth=400 --param=max-inline-insns-single=400)
    set_property(SOURCE engine/kernel.cpp APPEND PROPERTY COMPILE_OPTIONS "$<$<CONFIG:Release>:${inlining};-fno-lto>")
endif()

if(PINCER_PROGRAM)
    add_subdirectory(cli)
    if(PINCER_MPI)
        add_subdirectory(learn/mpi)
    endif()
endif()
