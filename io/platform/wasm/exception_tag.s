# The tag under which C++ exceptions are thrown. Clang refers to it and leaves it to the runtime to define.
.globl __cpp_exception
.tagtype __cpp_exception i32
__cpp_exception:
