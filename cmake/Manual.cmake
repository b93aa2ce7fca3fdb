# Run on installing. Writes the man page MANUAL from the help of PROGRAM.
function(qgca_add_help heading)
  execute_process(COMMAND "${PROGRAM}" ${ARGN} --help OUTPUT_VARIABLE help RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "${PROGRAM} does not run here, so there is no man page: ${status}")
  endif()
  set(help "${help}" PARENT_SCOPE)
  string(REPLACE "\\" "\\e" help "${help}")
  string(REPLACE "-" "\\-" help "${help}")
  string(REGEX REPLACE "\n(['.])" "\n\\\\&\\1" help "${help}")
  file(APPEND "${MANUAL}" ".SH ${heading}\n.nf\n${help}.fi\n")
endfunction()

file(WRITE "${MANUAL}" ".TH QGCA 1 \"\" \"qgca ${VERSION}\"\n.SH NAME\n"
  "qgca \\- benchmark cluster algorithms on Max\\-Cut and Ising spin glasses\n")
qgca_add_help(DESCRIPTION)
string(REGEX MATCHALL "\n  [a-z]+  +[A-Z]" commands "${help}")
foreach(line IN LISTS commands)
  string(REGEX MATCH "[a-z]+" command "${line}")
  string(TOUPPER ${command} heading)
  qgca_add_help("QGCA ${heading}" ${command})
endforeach()
file(APPEND "${MANUAL}" ".SH FILES\nUnder the prefix, share/doc/qgca has the full manual, and "
  "share/qgca has example studies and job scripts.\n")
