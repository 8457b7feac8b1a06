"""Users' own locking tables and track plans, on the pattern in `railtrainer.materials`.

Start with `kind`. `views` previews an upload and shows a frame, `edit_views` changes its table, and
`plan_views` its track plan. Its page asks for a proof (`proof_views`), which `analysis` works out
in a child process and `proofs` stores until the next change. `simulator_views` opens free play, a
recording, a sequence or a drill (`documents`).
"""
