// Catch2 3 brings its own main(); version 2 needs this file.
#define CATCH_CONFIG_MAIN
#include <catch2/catch.hpp>
