"""A module a command. It has a function of that name, or else `register(app)`."""
