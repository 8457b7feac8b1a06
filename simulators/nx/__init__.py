"""An entrance-exit panel, the plants that it works, and the type L code line between them."""
