"""`python -m hpcsplit` is the hpcsplit command."""

from _hpcsplit_command import main

main()
