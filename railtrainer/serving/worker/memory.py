"""When Python looks for cyclic garbage. Every run stands still while it does."""

import gc
import sys

# About twice what a socket and its run take when they are new.
BLOCKS_A_CONNECTION = 3000


class Collector:
    """New objects are looked through often, in a few milliseconds each time.

    A full collection walks every live run, and takes most of a second in a full hall. Python would
    start one each time the hall grew by a quarter. Here it waits until memory has doubled in a way
    that new connections do not account for.
    """

    def __init__(self) -> None:
        gc.collect()
        gc.freeze()
        gc.set_threshold(2000, 3, 2**30)
        self._blocks = sys.getallocatedblocks()

    def collect_if_due(self, connections: int) -> None:
        if sys.getallocatedblocks() > 2 * self._blocks + connections * BLOCKS_A_CONNECTION:
            gc.collect()
            self._blocks = sys.getallocatedblocks()
