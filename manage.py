#!/usr/bin/env python
"""The same commands as `divquiz`, run from a checkout."""

from divquiz.cli import main

if __name__ == "__main__":
    main()
