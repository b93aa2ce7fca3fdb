# Compiles the kernels once for each instruction set. src/base/cpu.c tests for the same features.
include(CheckSymbolExists)

# Sets `result` to their objects.
function(qgca_add_kernels result)
  set(flags_avx2 -mavx2 -mbmi2)
  set(flags_avx512 ${flags_avx2} -mavx512f -mavx512bw -mavx512dq -mavx512vl -mprefer-vector-width=512)
  set(instruction_sets portable)
  check_symbol_exists(__x86_64__ "" QGCA_X86_64)
  if(QGCA_X86_64)
    list(APPEND instruction_sets avx2 avx512)
    # A wide vector among scalar work would lower the clock for the whole run.
    set_source_files_properties(src/series/kernels/products.c src/anneal/kernels/test_draws.c
      PROPERTIES COMPILE_OPTIONS -mprefer-vector-width=256)
    # Its 32 lanes of a byte each fill no more than 256 bits.
    set_source_files_properties(src/anneal/kernels/level_lanes.c PROPERTIES COMPILE_OPTIONS -mno-avx512f)
  endif()

  # Loops over a few arcs are slower in vectors.
  set_source_files_properties(src/anneal/kernels/sparse_cluster.c src/anneal/kernels/sa_random.c
    PROPERTIES COMPILE_OPTIONS "-fno-tree-vectorize;-fno-tree-slp-vectorize")

  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/*/kernels/*.c)
  foreach(isa IN LISTS instruction_sets)
    add_library(qgca_kernels_${isa} OBJECT ${sources})
    target_link_libraries(qgca_kernels_${isa} PRIVATE qgca_settings)
    target_compile_definitions(qgca_kernels_${isa} PRIVATE KERNEL_ISA=${isa})
    target_compile_options(qgca_kernels_${isa} PRIVATE ${flags_${isa}})
    list(APPEND objects $<TARGET_OBJECTS:qgca_kernels_${isa}>)
  endforeach()
  set(${result} ${objects} PARENT_SCOPE)
endfunction()
