cmake_minimum_required(VERSION 3.18)
project(microtransit LANGUAGES CXX)

option(MICROTRANSIT_WERROR "Treat the kernel's warnings as errors" OFF)
option(MICROTRANSIT_SANITIZE "Build the kernel with AddressSanitizer and UBSan" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS solver/kernel/src/*.cpp)
nanobind_add_module(_native NOMINSIZE NOSTRIP NB_SUPPRESS_WARNINGS ${sources})
target_include_directories(_native PRIVATE solver/kernel/src)
# nanobind's package carries tsl::robin_map.
target_include_directories(_native SYSTEM PRIVATE ${NB_DIR}/ext/robin_map/include)

if(NOT MSVC)
    target_compile_options(_native PRIVATE -Wall -Wextra -Wshadow $<$<BOOL:${MICROTRANSIT_WERROR}>:-Werror>)
endif()
if(MICROTRANSIT_SANITIZE)
    target_compile_options(_native PRIVATE -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_compile_definitions(_native PRIVATE _GLIBCXX_ASSERTIONS)
    target_link_options(_native PRIVATE -fsanitize=address,undefined)
endif()

install(TARGETS _native LIBRARY DESTINATION solver/kernel)

add_custom_target(pages ALL COMMAND Python::Interpreter -P app/web/npm.py build WORKING_DIRECTORY ${CMAKE_SOURCE_DIR})
# An editable install serves the pages from the checkout, where `make pages` renews them.
if(NOT SKBUILD_STATE STREQUAL "editable")
    install(DIRECTORY app/web/dist DESTINATION app/web)
endif()

# OSRM's own wheel installs only on Python 3.12 and later, though its programs need no Python. So ours carries them.
set(osrm_version 26.10.0)
set(osrm ${CMAKE_BINARY_DIR}/osrm-${osrm_version})
add_custom_command(
    OUTPUT ${osrm}.fetched
    COMMAND Python::Interpreter -m pip install --quiet --disable-pip-version-check --no-deps --upgrade
            --only-binary :all: --python-version 3.12 --target ${osrm} osrm-bindings==${osrm_version}
    COMMAND ${CMAKE_COMMAND} -E touch ${osrm}.fetched)
add_custom_target(osrm ALL DEPENDS ${osrm}.fetched)
install(DIRECTORY ${osrm}/osrm/bin ${osrm}/osrm/share ${osrm}/osrm_bindings-${osrm_version}.dist-info/licenses
        DESTINATION microtransit_osrm USE_SOURCE_PERMISSIONS
        REGEX "osrm-(components|customize|datastore|partition)" EXCLUDE)
