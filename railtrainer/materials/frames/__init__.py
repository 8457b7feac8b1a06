"""Users' own locking tables, on the pattern in `railtrainer.materials`.

Start with `kind`. An upload is stored at once, and `views` shows it and edits it. Its page then
asks for a proof (`proof_views`), which `analysis` works out in a child process and `proofs` stores
until the next edit. `simulator_views` opens free play, a sequence or a drill (`documents`).
"""
