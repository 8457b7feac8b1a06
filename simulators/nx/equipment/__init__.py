"""The three parts of the installation: the `office`, the `code_line` and the `field`."""
