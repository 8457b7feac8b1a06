"""Users' own layouts for the NX panel, on the pattern in `railtrainer.materials`.

Start with `kind`. An upload is stored at once, in Railtrainer's own format whichever it came in.
Its page (`views`) shows the routes that are derived from its track, and opens free play on it
(`documents`). A layout is not edited here: the user exports it and uploads it again.
"""
