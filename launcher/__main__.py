"""`python -m fiscalemu`. It is installed at the top of the namespace, which has no folder of its own here."""

from fiscalemu.emulator.cli import main

main()
