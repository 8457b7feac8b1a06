"""Heavy work: reading users' files, proofs, trials, regrades and exports.

Each is a `Job`, a ticket in the `queue` that all processes of one machine share. A process's
`runner` watches for the turn of its own tickets. The work is either a whole request (`requests`)
or a function that a page has started (`background`). It does its heavy part in a capped process
(`isolation`), and is cancelled and reports its progress through its `control`.
"""
