add_library(pincer STATIC)
add_library(pincer::pincer ALIAS pincer)
pincer_configure(pincer)
pincer_add_folders(pincer support search rules notation eval endgame book engine protocol match learn study)
target_include_directories(pincer
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>
    PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(pincer PRIVATE PINCER_VERSION="${PROJECT_VERSION}")
target_link_libraries(pincer PRIVATE
    Threads::Threads TBB::tbb Boost::headers fmt::fmt spdlog::spdlog nlohmann_json::nlohmann_json
    ZLIB::ZLIB zstd::libzstd_shared ${CMAKE_DL_LIBS})

pincer_embed_data(pincer)
# The kernel takes as long to compile as a whole part, so it gets a core of its own.
set_source_files_properties(engine/kernel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_subdirectory(cli)
if(PINCER_MPI)
    add_subdirectory(learn/mpi)
endif()
