"""What joins two boxes: a `section` with its instruments and token, and each end's `tapper`.

Each box also keeps a `register`. These hold state and nothing more; `working` changes it.
"""
