>>LEAP-SECOND ON
function-id. twice.
procedure division.
end function twice.
program-id. unsupported.
environment division.
configuration section.
special-names. crt status is key-code.
repository. function twice.
data division.
working-storage section.
exec sql include sqlda end-exec.
01 quad float-binary-128.
screen section.
01 form line 1 value "x" zero-fill.
procedure division.
    if a exec cics return end-exec end-if
    display "x" at 0101 with color 3
    json generate a from b indicating c is json null using "y" in d
        on exception continue end-json
    xml parse a validating with s processing procedure p
    allocate a
    ready trace.
