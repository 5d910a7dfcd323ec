"""Tables that must be expanded to qx: those by groups of ages, and those of central rates."""
