"""Block working: a line of signal boxes that pass trains to each other by bell and instrument.

Start at `core`. A `railway` is a row of boxes, and each `box` is a lever frame with a shelf.
`levers`, `instruments` and `calls` take the signaller's actions. `rules` says when a block signal
is right, and `working` says what it does to a section. The `book` lists what a signaller has to do
at any moment. The computer `signaller` does those duties, the hints name them, and the `assessor`
times them.
"""
