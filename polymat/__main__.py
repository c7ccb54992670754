"""`python -m polymat` is the command `polymat`."""

from polymat.cli import main

raise SystemExit(main())
