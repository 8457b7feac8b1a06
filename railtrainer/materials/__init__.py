"""Users' stored files: locking tables (`frames`), `timetables` and NX `layouts`.

All kinds follow one pattern, and each step of it has one module here. Start with `kind`.

    kind          `FileKind`, which declares a kind
    uploads       checks the size of an upload and reads it
    forms         what a kind's forms must do for the shared pages
    storing       stores and deletes a file, within its owner's limit
    access        fetches a file for its owner, and for nobody else
    views         the list, the preview, a file's page, the export and the deletion
    to_simulator  starts a run on a file, or makes an exercise of it

A kind is a Django app that holds only what is its own, and the same job has the same file name in
each. `layouts` is the smallest. To add a kind, copy it, and name the copy in `urls` here and in
INSTALLED_APPS.
"""
