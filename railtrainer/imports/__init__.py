"""Reading the files that users bring. The readers need neither Django nor a database.

Each kind of file has a package, and all of them stand on `reading`. A reader takes bytes. It gives
what it found and its warnings, or raises `InputError` with the cause.
"""
