#!/usr/bin/env python3
"""The `railtrainer` command, run from a checkout."""

from railtrainer.cli import main

if __name__ == "__main__":
    main()
