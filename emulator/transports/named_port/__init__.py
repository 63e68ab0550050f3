"""A pty under the name of a serial port, with modem lines, for one command and what it starts.

`launcher` is the way in. The other modules run in the supervisor, a bare interpreter that loads this folder
alone so as to start quickly: they import only the standard library and, by relative name, each other.
"""
