# Builds Clack in place: add_subdirectory(clack), then target_link_libraries(kernel clack).
# The sources are compiled as part of your target, with its flags and its CLACK_ switches.
cmake_minimum_required(VERSION 3.13)
project(clack C)

file(GLOB clack_sources CONFIGURE_DEPENDS kbd/*/*.c kbd/*/*/*.c drivers/ps2/*.c drivers/glue/*.c)
add_library(clack INTERFACE)
target_sources(clack INTERFACE ${clack_sources})
target_include_directories(clack INTERFACE kbd/include)

# The optional parts: link clack_usb or clack_screen as well.
foreach(folder drivers/usb lib/screen)
  get_filename_component(part ${folder} NAME)
  file(GLOB part_sources CONFIGURE_DEPENDS ${folder}/*.c)
  add_library(clack_${part} INTERFACE)
  target_sources(clack_${part} INTERFACE ${part_sources})
  target_include_directories(clack_${part} INTERFACE kbd/include)
endforeach()

# clack_add_layouts(kernel de us-intl us,ru [OPTIONS grp:caps_toggle]) generates those layouts, with
# those XKB options, and adds them to the target.
# The generator runs on the build machine, so clack.mk builds it with that machine's compiler.
function(clack_add_layouts target)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "" OPTIONS)
  get_target_property(root clack INTERFACE_CLACK_ROOT)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/clack-layouts/${target})
  # us(intl) is the file us-intl.c. Without quotes, CMake has split it at its brackets.
  string(REGEX REPLACE ";?\\(;?" "-" names "${given_UNPARSED_ARGUMENTS}")
  string(REGEX REPLACE ";?\\)" "" names "${names}")
  string(REPLACE ";," "," names "${names}")
  # clack.mk takes the options from the name of a table's folder.
  string(REGEX REPLACE "[ ;,]+" "," options "${given_OPTIONS}")
  string(REPLACE ":" "." subfolder "layouts/${options}")
  string(REGEX REPLACE "/$" "" subfolder "${subfolder}")
  list(TRANSFORM names REPLACE "(.+)" "${folder}/${subfolder}/\\1.c" OUTPUT_VARIABLE tables)
  add_custom_command(OUTPUT ${tables}
                     COMMAND make -f ${root}/clack.mk CLACK_BUILD=${folder} ${tables} VERBATIM)
  target_sources(${target} PRIVATE ${tables})
endfunction()

set_target_properties(clack PROPERTIES INTERFACE_CLACK_ROOT ${CMAKE_CURRENT_SOURCE_DIR})
