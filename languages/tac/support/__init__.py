"""What object code needs when it runs: NAME.py for the Python back end and NAME.ll for LLVM, with the same messages.

The Python modules need the standard library alone. A value of three-address code is, in Python:

    int, real, bool     int, float, bool
    string              bytes
    array               an Array
    ref                 (list, index); a variable whose place is taken is a list of one element
    proc                a function
    label               (frame, number), where frame is any object that is new in each call
    any                 (the type's text, value)
"""
